# A predictor and a corrector. On this linear equation they add up to Lax-Wendroff.
name: MacCormack on a travelling wave
equation: advection
domain: {x: [0, 1], t: [0, 0.75]}
boundary: periodic
exact: sin(2*pi*(x - c*t))
scheme: maccormack
refine: {cells: [40, 80, 160, 320], dt: 0.75*dx/abs(c)}
expect: {order: 2}
runs:
  - {name: to the right, parameters: {c: 1}}
  - {name: to the left, parameters: {c: -1}}
