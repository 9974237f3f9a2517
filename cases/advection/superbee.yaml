# The steepest slope that adds no variation. It squares smooth crests, so the order is judged in l1.
name: Superbee on a travelling wave
equation: advection
domain: {x: [0, 1], t: [0, 0.75]}
boundary: periodic
exact: sin(2*pi*(x - c*t))
scheme: superbee
refine: {cells: [80, 160, 320, 640], dt: 0.75*dx/abs(c)}
expect: {order: {min: 1.85, max: 2.2}, norm: l1, tvd: true}
runs:
  - {name: to the right, parameters: {c: 1}}
  - {name: to the left, parameters: {c: -1}}
