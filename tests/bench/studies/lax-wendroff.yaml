equation: advection
domain: {x: [0, 1], t: [0, 100]}
boundary: periodic
exact: sin(2*pi*(x - t))
scheme: lax-wendroff
refine:
  cells: [320, 640, 1280, 2560]
  dt: 0.8*dx
