equation: advection
domain: {x: [0, 1], t: [0, 25]}
boundary: periodic
exact: sin(2*pi*(x - t))
scheme:
  space: u_t[j] = -c*(u[j+1] - u[j-1])/(2*dx)
  time: rk4
refine:
  cells: [320, 640, 1280, 2560]
  dt: 0.8*dx
