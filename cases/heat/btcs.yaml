# Backward in time, centred in space: first order in dt, so second in dx only if dt ~ dx^2.
name: BTCS on the heat equation
equation: heat
domain: {x: [0, 1], t: [0, 0.1]}
exact: exp(-4*t)*sin(2*x + 1)
scheme: btcs
refine:
  cells: [20, 40, 80, 160]
runs:
  - {name: dt ~ dx^2, refine: {dt: dx^2}, expect: {order: 2}}
  - {name: dt ~ dx, refine: {dt: 0.2*dx}, expect: {order: 1}}
