# The discretisation error falls like dx^2, while round-off grows with the condition number, like 1/dx^2.
# Past the grid where they meet, refining makes the answer worse; the order is taken from the grids
# before it. `pdecheck run --round-off` prints the two errors side by side.
name: Round-off against discretisation error
equation: poisson
parameters: {f: manufactured}
domain: {x: [0, 1]}
exact: sin(2*x + 1)
scheme: five-point
refine: {cells: [10, 100, 1000, 10000, 100000]}
expect: {order: 2}
