# Peaceman-Rachford: each half step is implicit along one axis, and is solved line by line.
name: ADI on the heat equation
equation: heat
domain: {x: [0, 1], y: [0, 2], t: [0, 0.1]}
exact: exp(-5*t)*sin(2*x + 1)*cos(y)
scheme: adi
refine: {cells: [8, 16, 32, 64], steps: cells}
expect: {order: 2}
