# The mean of the neighbours makes FTCS stable, at the price of a viscosity of dx^2/(2 dt).
name: Lax on a travelling wave
equation: advection
domain: {x: [0, 1], t: [0, 0.75]}
boundary: periodic
exact: sin(2*pi*(x - c*t))
scheme: lax
refine: {cells: [80, 160, 320, 640], dt: 0.75*dx/abs(c)}
expect: {order: 1}
runs:
  - {name: to the right, parameters: {c: 1}}
  - {name: to the left, parameters: {c: -1}}
