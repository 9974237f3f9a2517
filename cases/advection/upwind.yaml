# One-sided, from where the wave comes. At Courant number 1 it moves the data exactly one cell a step.
name: Upwind on a travelling wave
equation: advection
domain: {x: [0, 1], t: [0, 0.75]}
boundary: periodic
exact: sin(2*pi*(x - c*t))
scheme: upwind
refine: {cells: [40, 80, 160, 320], dt: 0.6*dx/abs(c)}
runs:
  - {name: to the right, parameters: {c: 1}, expect: {order: 1}}
  - {name: to the left, parameters: {c: -1}, expect: {order: 1}}
  - {name: Courant number 1, refine: {dt: dx}, expect: {outcome: exact}}
