about: a wave that travels at the speed c and spreads
aliases: [convection-diffusion]
equation: u_t + c*u_x = alpha*u_xx + f
parameters: {c: 1, alpha: 1, f: 0}
derived: {r: alpha*dt/dx^2, nu: c*dt/dx}

example:
  parameters: {c: 1, alpha: 0.05}
  domain: {x: [0, 1], t: [0, 0.5]}
  boundary: periodic
  exact: exp(-alpha*4*pi^2*t)*sin(2*pi*(x - c*t))
  refine: {cells: [20, 40, 80, 160], dt: 0.25*dx^2/alpha}
  expect: {order: 2}

schemes:
  ftcs:
    about: forward in time, centred in space; O(dt, dx^2); no wave grows for nu^2 <= 2 r <= 1
    aliases: [explicit]
    1d: (u[n+1,j] - u[n,j])/dt + c*(u[n,j+1] - u[n,j-1])/(2*dx)
        = alpha*(u[n,j+1] - 2*u[n,j] + u[n,j-1])/dx^2 + f[n,j]

  upwind:
    about: upwind convection and centred diffusion; O(dt, dx); stable for |nu| + 2 r <= 1
    1d: (u[n+1,j] - u[n,j])/dt + c*if(c > 0, u[n,j] - u[n,j-1], u[n,j+1] - u[n,j])/dx
        = alpha*(u[n,j+1] - 2*u[n,j] + u[n,j-1])/dx^2 + f[n,j]
    example:
      refine: {cells: [40, 80, 160, 320], dt: 0.25*dx^2/alpha}
      expect: {order: 1}

  btcs:
    about: backward in time, centred in space; O(dt, dx^2); stable for every dt
    aliases: [implicit, backward-euler]
    1d: (u[n+1,j] - u[n,j])/dt + c[n+1,j]*(u[n+1,j+1] - u[n+1,j-1])/(2*dx)
        = alpha[n+1,j]*(u[n+1,j+1] - 2*u[n+1,j] + u[n+1,j-1])/dx^2 + f[n+1,j]

  crank-nicolson:
    about: the trapezoid rule in time; O(dt^2, dx^2); stable for every dt
    aliases: [cn]
    1d: (u[n+1,j] - u[n,j])/dt + c[n+1/2,j]*((u[n+1,j+1] - u[n+1,j-1]) + (u[n,j+1] - u[n,j-1]))/(4*dx)
        = alpha[n+1/2,j]*((u[n+1,j+1] - 2*u[n+1,j] + u[n+1,j-1]) + (u[n,j+1] - 2*u[n,j] + u[n,j-1]))/(2*dx^2)
        + (f[n,j] + f[n+1,j])/2
    example:
      refine: {cells: [20, 40, 80, 160], steps: cells}
