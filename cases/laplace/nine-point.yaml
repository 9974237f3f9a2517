# Fourth order in general. On square cells the fourth-order error is a multiple of the equation itself,
# and the order is six.
name: The nine-point scheme on Laplace's equation
equation: laplace
exact: exp(2*x)*sin(2*y + 1)
scheme: nine-point
refine: {cells: [4, 8, 16, 32]}
runs:
  - {name: oblong cells, domain: {x: [0, 2], y: [0, 1]}, expect: {order: 4}}
  - {name: square cells, domain: {x: [0, 1], y: [0, 1]}, expect: {order: 6}}
