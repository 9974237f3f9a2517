# Every scheme is in conservation form. Those made for mu = 0 take any other mu by an explicit centred
# difference, which needs dt ~ dx^2. The Courant number is max |u| dt/dx.
about: a wave that steepens into a shock, unless the viscosity mu holds it back
equation: u_t + (u^2/2)_x = mu*u_xx + f
parameters: {mu: 0, f: 0}

example:
  domain: {x: [0, 2*pi], t: [0, 1]}
  boundary: periodic
  initial: 1 + sin(x)/2
  exact: characteristics
  refine: {cells: [80, 160, 320, 640], dt: 0.5*dx}
  expect: {order: 2, conserves: true}

schemes:
  lax:
    about: centred from the mean of the neighbours; O(dt, dx^2/dt); stable to Courant number 1, if mu = 0
    aliases: [lax-friedrichs]
    1d: (u[n+1,j] - (u[n,j+1] + u[n,j-1])/2)/dt + (u[n,j+1]^2 - u[n,j-1]^2)/(4*dx)
        = mu*(u[n,j+1] - 2*u[n,j] + u[n,j-1])/dx^2 + f[n,j]
    example: &first-order
      expect: {order: 1, conserves: true}

  lax-wendroff:
    about: the Taylor series in time, with centred differences; O(dt^2, dx^2); stable to Courant number 1
    1d:
      - flux[j+1/2] = (u[n,j+1]^2 + u[n,j]^2)/4
        - dt/4*(u[n,j+1] + u[n,j])*((u[n,j+1]^2 - u[n,j]^2)/(2*dx) - f[n,j+1/2])
      - (u[n+1,j] - u[n,j])/dt + (flux[j+1/2] - flux[j-1/2])/dx
        = mu*(u[n,j+1] - 2*u[n,j] + u[n,j-1])/dx^2 + f[n+1/2,j]

  maccormack:
    about: a forward predictor and a backward corrector; O(dt^2, dx^2); stable to Courant number 1
    1d:
      - predictor[j] = u[n,j] - dt/dx*(u[n,j+1]^2 - u[n,j]^2)/2
        + mu*dt/dx^2*(u[n,j+1] - 2*u[n,j] + u[n,j-1]) + dt*f[n,j]
      - u[n+1,j] = (u[n,j] + predictor[j] - dt/dx*(predictor[j]^2 - predictor[j-1]^2)/2
        + mu[n+1,j]*dt/dx^2*(predictor[j+1] - 2*predictor[j] + predictor[j-1]) + dt*f[n+1,j])/2

  godunov:
    about: the flux of the exact Riemann solution; O(dt, dx); TVD to Courant number 1
    aliases: [upwind]
    1d:
      - flux[j+1/2] = max(max(u[n,j], 0)^2, min(u[n,j+1], 0)^2)/2
      - (u[n+1,j] - u[n,j])/dt + (flux[j+1/2] - flux[j-1/2])/dx
        = mu*(u[n,j+1] - 2*u[n,j] + u[n,j-1])/dx^2 + f[n,j]
    example: *first-order

  ftcs:
    about: forward in time, centred in space; O(dt, dx^2); no wave grows for u^2 dt <= 2 mu <= dx^2/dt
    aliases: [explicit]
    1d: (u[n+1,j] - u[n,j])/dt + (u[n,j+1]^2 - u[n,j-1]^2)/(4*dx)
        = mu*(u[n,j+1] - 2*u[n,j] + u[n,j-1])/dx^2 + f[n,j]
    example:
      parameters: {mu: 0.2}
      exact: cole-hopf
      refine: {cells: [20, 40, 80, 160], dt: 0.1*dx^2/mu}

  crank-nicolson:
    about: the trapezoid rule in time, solved by Newton's method; O(dt^2, dx^2); stable for every dt
    aliases: [cn]
    1d: (u[n+1,j] - u[n,j])/dt + ((u[n+1,j+1]^2 - u[n+1,j-1]^2) + (u[n,j+1]^2 - u[n,j-1]^2))/(8*dx)
        = mu[n+1/2,j]*((u[n+1,j+1] - 2*u[n+1,j] + u[n+1,j-1]) + (u[n,j+1] - 2*u[n,j] + u[n,j-1]))/(2*dx^2)
        + (f[n,j] + f[n+1,j])/2
    example: &viscous
      parameters: {mu: 0.2}
      exact: cole-hopf
      refine: {cells: [20, 40, 80, 160], steps: cells}

  adams-bashforth:
    about: Adams-Bashforth convection with Crank-Nicolson diffusion; O(dt^2, dx^2); needs mu > 0
    aliases: [ab2, abcn, adams-bashforth-crank-nicolson]
    1d: (u[n+1,j] - u[n,j])/dt + (3*(u[n,j+1]^2 - u[n,j-1]^2) - (u[n-1,j+1]^2 - u[n-1,j-1]^2))/(8*dx)
        = mu[n+1/2,j]*((u[n+1,j+1] - 2*u[n+1,j] + u[n+1,j-1]) + (u[n,j+1] - 2*u[n,j] + u[n,j-1]))/(2*dx^2)
        + (f[n,j] + f[n+1,j])/2
    example: *viscous
