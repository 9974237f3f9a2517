equation: heat
domain: {x: [0, 1], t: [0, 0.1]}
exact: exp(-pi^2*t)*sin(pi*x)
scheme: crank-nicolson
refine:
  cells: [320, 640, 1280, 2560]
  steps: 16*cells
