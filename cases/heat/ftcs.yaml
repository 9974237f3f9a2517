# Forward in time, centred in space. At r = 1/6 its two leading errors cancel.
name: FTCS on the heat equation
equation: heat
domain: {x: [0, 1], t: [0, 0.1]}
exact: exp(-4*t)*sin(2*x + 1)
scheme: ftcs
refine:
  cells: [10, 20, 40, 80]
runs:
  - {name: r = 0.4, refine: {dt: 0.4*dx^2}, expect: {order: 2}}
  - {name: r = 1/6, refine: {dt: dx^2/6}, expect: {order: 4}}
