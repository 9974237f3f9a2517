# Every scheme serves for either sign of c. Those of second order take c and f where the Taylor series
#
#     u(t + dt) = u + dt (f - c u_x) + dt^2/2 (f_t - c_t u_x - c (f - c u_x)_x)
#
# needs them, and so keep their order when c varies or f is given.
about: a wave that travels one way at the speed c
aliases: [convection, linear-advection, transport]
equation: u_t + c*u_x = f
parameters: {c: 1, f: 0}
derived: {nu: c*dt/dx}

example:
  parameters: {c: 1}
  domain: {x: [0, 1], t: [0, 0.75]}
  boundary: periodic
  exact: sin(2*pi*(x - c*t))
  refine: {cells: [40, 80, 160, 320], dt: 0.6*dx/abs(c)}
  expect: {order: 2}

schemes:
  upwind:
    about: one-sided, from where the wave comes; O(dt, dx); stable for |nu| <= 1
    aliases: [first-order-upwind, donor-cell]
    1d: (u[n+1,j] - u[n,j])/dt + c*if(c > 0, u[n,j] - u[n,j-1], u[n,j+1] - u[n,j])/dx = f[n,j]
    example: &first-order
      expect: {order: 1}

  ftcs:
    about: forward in time, centred in space; O(dt, dx^2); unstable unless dt ~ dx^2
    1d: (u[n+1,j] - u[n,j])/dt + c*(u[n,j+1] - u[n,j-1])/(2*dx) = f[n,j]
    example:
      refine: {cells: [20, 40, 80, 160], dt: dx^2/c^2}

  lax:
    about: ftcs from the mean of the neighbours; O(dt, dx^2/dt); stable for |nu| <= 1
    aliases: [lax-friedrichs]
    1d: (u[n+1,j] - (u[n,j+1] + u[n,j-1])/2)/dt + c*(u[n,j+1] - u[n,j-1])/(2*dx) = f[n,j]
    example: *first-order

  lax-wendroff:
    about: the Taylor series in time, with centred differences; O(dt^2, dx^2); stable for |nu| <= 1
    1d: u[n+1,j] = u[n,j] - nu[n+1/2,j]/2*(u[n,j+1] - u[n,j-1])
        + nu/2*(nu[n,j+1/2]*(u[n,j+1] - u[n,j]) - nu[n,j-1/2]*(u[n,j] - u[n,j-1]))
        + dt*(f[n+1/2,j] - nu/2*(f[n,j+1/2] - f[n,j-1/2]))

  leapfrog:
    about: centred in time and space, with no damping; O(dt^2, dx^2); stable for |nu| < 1
    aliases: [ctcs]
    1d: (u[n+1,j] - u[n-1,j])/(2*dt) + c*(u[n,j+1] - u[n,j-1])/(2*dx) = f[n,j]

  beam-warming:
    about: the Taylor series in time, with upwind differences; O(dt^2, dx^2); stable for |nu| <= 2
    aliases: [second-order-upwind, warming-beam]
    1d: u[n+1,j] = u[n,j]
        - nu[n+1/2,j]/2*if(c > 0, 3*u[n,j] - 4*u[n,j-1] + u[n,j-2], 4*u[n,j+1] - 3*u[n,j] - u[n,j+2])
        + nu/2*if(c > 0, nu[n,j-1/2]*(u[n,j] - u[n,j-1]) - nu[n,j-3/2]*(u[n,j-1] - u[n,j-2]),
        nu[n,j+3/2]*(u[n,j+2] - u[n,j+1]) - nu[n,j+1/2]*(u[n,j+1] - u[n,j]))
        + dt*(f[n+1/2,j] - nu/2*(f[n,j+1/2] - f[n,j-1/2]))

  btcs:
    about: backward in time, centred in space; O(dt, dx^2); stable for every dt
    aliases: [implicit, backward-euler]
    1d: (u[n+1,j] - u[n,j])/dt + c[n+1,j]*(u[n+1,j+1] - u[n+1,j-1])/(2*dx) = f[n+1,j]
    example: *first-order

  crank-nicolson:
    about: the trapezoid rule in time, with no damping; O(dt^2, dx^2); stable for every dt
    aliases: [cn]
    1d: (u[n+1,j] - u[n,j])/dt + c[n+1/2,j]*((u[n+1,j+1] - u[n+1,j-1]) + (u[n,j+1] - u[n,j-1]))/(4*dx)
        = (f[n,j] + f[n+1,j])/2

  maccormack:
    about: a forward predictor and a backward corrector; O(dt^2, dx^2); stable for |nu| <= 1
    1d:
      - predictor[j] = u[n,j] - nu*(u[n,j+1] - u[n,j]) + dt*f[n,j]
      - u[n+1,j] = (u[n,j] + predictor[j] - nu[n+1,j]*(predictor[j] - predictor[j-1]) + dt*f[n+1,j])/2

  # This scheme and the four limiters differ only in the slope that they give to each cell.
  fromm:
    about: the mean of lax-wendroff and beam-warming; O(dt^2, dx^2); stable for |nu| <= 1
    1d:
      - slope[j] = (u[n,j+1] - u[n,j-1])/2
      - &face face[j+1/2] = if(c[n,j+1/2] > 0, u[n,j] + (1 - nu[n,j+1/2])/2*slope[j],
        u[n,j+1] - (1 + nu[n,j+1/2])/2*slope[j+1]) + dt/2*f[n,j+1/2]
      - &update u[n+1,j] = u[n,j] - nu[n+1/2,j]*(face[j+1/2] - face[j-1/2]) + dt*f[n+1/2,j]
    example:
      refine: {cells: [40, 80, 160, 320], dt: 0.8*dx/abs(c)}

  minmod:
    about: the smaller one-sided slope; second order but at extrema; TVD for |nu| <= 1
    1d:
      - &jump jump[j+1/2] = u[n,j+1] - u[n,j]
      - slope[j] = max(0, min(jump[j-1/2], jump[j+1/2])) + min(0, max(jump[j-1/2], jump[j+1/2]))
      - *face
      - *update
    example: &limited
      refine: {cells: [80, 160, 320, 640], dt: 0.8*dx/abs(c)}
      expect: {order: {min: 1.85, max: 2.2}, norm: l1, tvd: true}

  van-leer:
    about: the harmonic mean of the one-sided slopes; second order but at extrema; TVD for |nu| <= 1
    aliases: [vanleer]
    1d:
      - *jump
      - slope[j] = if(jump[j-1/2]*jump[j+1/2] > 0, 2*jump[j-1/2]*jump[j+1/2]/(jump[j-1/2] + jump[j+1/2]), 0)
      - *face
      - *update
    example: *limited

  mc:
    about: the centred slope, up to twice a one-sided one; second order but at extrema; TVD for |nu| <= 1
    aliases: [monotonized-central]
    1d:
      - *jump
      - slope[j] = max(0, min((jump[j-1/2] + jump[j+1/2])/2, 2*min(jump[j-1/2], jump[j+1/2])))
        + min(0, max((jump[j-1/2] + jump[j+1/2])/2, 2*max(jump[j-1/2], jump[j+1/2])))
      - *face
      - *update
    example: *limited

  superbee:
    about: the steepest slope that is allowed; second order but at extrema; TVD for |nu| <= 1
    1d:
      - *jump
      - slope[j] = max(0, max(min(2*jump[j-1/2], jump[j+1/2]), min(jump[j-1/2], 2*jump[j+1/2])))
        + min(0, min(max(2*jump[j-1/2], jump[j+1/2]), max(jump[j-1/2], 2*jump[j+1/2])))
      - *face
      - *update
    example: *limited

  # The weight of stencil k is d_k/rough_k, with d = 1/10, 6/10, 3/10 from the upwind side. Multiplied
  # through by the product of the three, a face costs one division.
  weno5:
    about: the weighted ENO scheme of Jiang and Shu, with ssprk3; O(dt^3, dx^5); stable for |nu| <= 1.43
    aliases: [weno]
    parameters: {epsilon: 1e-6}
    1d:
      space:
        - bend[j] = epsilon + 13/12*(u[j-1] - 2*u[j] + u[j+1])^2
        - rough0[j] = (bend[j-1] + (u[j-2] - 4*u[j-1] + 3*u[j])^2/4)^2
        - rough1[j] = (bend[j] + (u[j-1] - u[j+1])^2/4)^2
        - rough2[j] = (bend[j+1] + (3*u[j] - 4*u[j+1] + u[j+2])^2/4)^2
        - face[j+1/2] = if(c[j+1/2] > 0,
          (rough1[j]*rough2[j]*(2*u[j-2] - 7*u[j-1] + 11*u[j])
          + 6*rough0[j]*rough2[j]*(5*u[j] - u[j-1] + 2*u[j+1])
          + 3*rough0[j]*rough1[j]*(2*u[j] + 5*u[j+1] - u[j+2]))
          /(6*(rough1[j]*rough2[j] + 6*rough0[j]*rough2[j] + 3*rough0[j]*rough1[j])),
          (rough1[j+1]*rough0[j+1]*(2*u[j+3] - 7*u[j+2] + 11*u[j+1])
          + 6*rough2[j+1]*rough0[j+1]*(5*u[j+1] - u[j+2] + 2*u[j])
          + 3*rough2[j+1]*rough1[j+1]*(2*u[j+1] + 5*u[j] - u[j-1]))
          /(6*(rough1[j+1]*rough0[j+1] + 6*rough2[j+1]*rough0[j+1] + 3*rough2[j+1]*rough1[j+1])))
        - u_t[j] = -c*(face[j+1/2] - face[j-1/2])/dx + f[j]
      time: ssprk3
    example:
      refine: {cells: [20, 40, 80, 160], dt: 2*dx^(5/3)/abs(c)}
      expect: {order: 5}
