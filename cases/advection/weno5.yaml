# Fifth order in space and third in time, so dt must shrink like dx^(5/3) to show it.
name: WENO5 on a travelling wave
equation: advection
domain: {x: [0, 1], t: [0, 0.75]}
boundary: periodic
exact: sin(2*pi*(x - c*t))
scheme: weno5
refine: {cells: [20, 40, 80, 160], dt: 2*dx^(5/3)}
expect: {order: 5}
runs:
  - {name: to the right, parameters: {c: 1}}
  - {name: to the left, parameters: {c: -1}}
