equation: laplace
domain: {x: [0, 1], y: [0, 1]}
exact: sin(pi*x)*sinh(pi*y)/sinh(pi)
scheme: five-point
refine:
  cells: [128, 256, 512, 1024]
