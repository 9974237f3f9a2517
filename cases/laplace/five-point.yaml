# Centred second differences, on a rectangle with unequal spacings.
name: The five-point scheme on Laplace's equation
equation: laplace
domain: {x: [0, 2], y: [0, 1]}
exact: exp(x)*sin(y + 1)
scheme: five-point
refine: {cells: [8, 16, 32, 64]}
expect: {order: 2}
