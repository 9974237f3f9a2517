# Fourth order needs the source averaged over the neighbours too; the library's text does that.
name: The nine-point scheme on Poisson's equation
equation: poisson
parameters: {f: manufactured}
domain: {x: [0, 2], y: [0, 1]}
exact: exp(x/2)*sin(2*y + x)
scheme: nine-point
refine: {cells: [8, 16, 32, 64]}
expect: {order: 4}
