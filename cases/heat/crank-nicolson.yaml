# Second order in both steps and stable for every dt, so dt need only shrink like dx.
name: Crank-Nicolson on the heat equation
equation: heat
domain: {x: [0, 1], t: [0, 0.1]}
exact: exp(-4*t)*sin(2*x + 1)
scheme: crank-nicolson
refine: {cells: [10, 20, 40, 80], steps: cells}
expect: {order: 2}
