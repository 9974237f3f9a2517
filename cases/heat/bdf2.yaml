# As accurate in order as Crank-Nicolson, and it damps short waves however large dt is.
name: BDF2 on the heat equation
equation: heat
domain: {x: [0, 1], t: [0, 0.1]}
exact: exp(-4*t)*sin(2*x + 1)
scheme: bdf2
refine: {cells: [10, 20, 40, 80], steps: cells}
expect: {order: 2}
