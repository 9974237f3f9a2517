# The source is derived from the chosen solution.
name: The five-point scheme on Poisson's equation
equation: poisson
parameters: {f: manufactured}
domain: {x: [0, 2], y: [0, 1]}
exact: exp(x/2)*sin(2*y + x)
scheme: five-point
refine: {cells: [8, 16, 32, 64]}
expect: {order: 2}
