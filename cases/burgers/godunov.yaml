# The flux of the exact Riemann solution. It keeps a shock sharp, at first order in the l1 norm, and opens
# a fan through u = 0, whose corners cost a little of that order.
name: Godunov on Burgers' equation
equation: burgers
domain: {x: [0, 1], t: [0, 0.4]}
grid: averages
exact: characteristics
scheme: godunov
refine: {cells: [40, 80, 160, 320], dt: 0.5*dx}
expect: {norm: l1, conserves: true, tvd: true}
runs:
  - name: a smooth wave
    boundary: periodic
    initial: 1 + sin(2*pi*x)/8
    expect: {order: 1}
  - name: a shock
    boundary: {left: u = 1, right: u = 0}
    initial: if(x < 1/4, 1, 0)
    expect: {order: 1}
  - name: a fan
    boundary: {left: outflow, right: outflow}
    initial: if(x < 1/2, -1/2, 1)
    expect: {order: {min: 0.7, max: 1}}
