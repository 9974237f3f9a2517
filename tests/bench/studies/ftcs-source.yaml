equation: heat
parameters: {f: manufactured}
domain: {x: [0, 1], t: [0, 0.025]}
exact: exp(-t)*sin(pi*x)
scheme: ftcs
refine:
  cells: [320, 640, 1280, 2560]
  dt: 0.4*dx^2
