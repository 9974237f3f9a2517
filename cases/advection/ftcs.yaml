# Every wave grows by a factor of about 1 + nu^2/2 a step. That is 1 + O(dt), and so stable, only if
# dt ~ dx^2.
name: FTCS on a travelling wave
equation: advection
domain: {x: [0, 1], t: [0, 0.75]}
boundary: periodic
exact: sin(2*pi*(x - c*t))
scheme: ftcs
runs:
  - {name: dt ~ dx^2, refine: {cells: [20, 40, 80, 160], dt: dx^2}, expect: {order: 2}}
  - name: dt ~ dx
    refine: {cells: [80, 160, 320, 640], dt: 0.8*dx}
    expect: {consistent: true, stable: false, outcome: diverges}
