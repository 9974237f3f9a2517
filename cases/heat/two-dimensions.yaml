# A plate with unequal spacings. The same names serve as in one dimension.
name: Heat in a plate
equation: heat
domain: {x: [0, 2], y: [0, 1], t: [0, 0.1]}
exact: exp(-5*t)*sin(2*x + 1)*cos(y)
refine:
  cells: [[10, 4], [20, 8], [40, 16], [80, 32]]
expect: {order: 2}
runs:
  - {name: FTCS, scheme: ftcs, refine: {dt: 0.25*dx^2}}
  - {name: Crank-Nicolson, scheme: crank-nicolson, refine: {steps: cells/2}}
