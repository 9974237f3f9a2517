equation: acoustics
domain: {x: [0, 1], t: [0, 25]}
boundary: periodic
exact: {p: sin(2*pi*(x - t)), v: sin(2*pi*(x - t))}
scheme: lax-wendroff
refine:
  cells: [320, 640, 1280, 2560]
  dt: 0.8*dx
