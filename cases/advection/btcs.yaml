# Stable for every dt, and first order because it damps like a viscosity of c^2 dt/2.
name: BTCS on a travelling wave
equation: advection
domain: {x: [0, 1], t: [0, 0.75]}
boundary: periodic
exact: sin(2*pi*(x - c*t))
scheme: btcs
refine: {cells: [80, 160, 320, 640], dt: 0.75*dx/abs(c)}
expect: {order: 1}
runs:
  - {name: to the right, parameters: {c: 1}}
  - {name: to the left, parameters: {c: -1}}
