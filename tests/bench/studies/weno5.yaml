# The scheme of Jiang and Shu, as textbooks print it.
equation: u_t + u_x = 0
domain: {x: [0, 1], t: [0, 10]}
boundary: periodic
exact: sin(2*pi*(x - t))
scheme:
  space:
    - b0[j] = 13/12*(u[j-2] - 2*u[j-1] + u[j])^2 + 1/4*(u[j-2] - 4*u[j-1] + 3*u[j])^2
    - b1[j] = 13/12*(u[j-1] - 2*u[j] + u[j+1])^2 + 1/4*(u[j-1] - u[j+1])^2
    - b2[j] = 13/12*(u[j] - 2*u[j+1] + u[j+2])^2 + 1/4*(3*u[j] - 4*u[j+1] + u[j+2])^2
    - a0[j] = 0.1/(1e-6 + b0[j])^2
    - a1[j] = 0.6/(1e-6 + b1[j])^2
    - a2[j] = 0.3/(1e-6 + b2[j])^2
    - F[j+1/2] = (a0[j]*(2*u[j-2] - 7*u[j-1] + 11*u[j]) + a1[j]*(-u[j-1] + 5*u[j] + 2*u[j+1])
      + a2[j]*(2*u[j] + 5*u[j+1] - u[j+2]))/(6*(a0[j] + a1[j] + a2[j]))
    - u_t[j] = -(F[j+1/2] - F[j-1/2])/dx
  time: ssprk3
refine:
  cells: [320, 640, 1280, 2560]
  dt: 0.5*dx
