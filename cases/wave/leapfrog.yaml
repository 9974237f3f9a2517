# Two waves cross on a string. The level before the first step comes from `exact`.
name: Leapfrog on the wave equation
equation: wave
domain: {x: [0, 1], t: [0, 0.8]}
exact: sin(5*(x - c*t)) + cos(3*(x + c*t))
scheme: leapfrog
refine: {cells: [20, 40, 80, 160], dt: 0.5*dx}
expect: {order: 2}
runs:
  - name: a string
  - name: a membrane
    domain: {y: [0, 1]}
    exact: sin(3*x + 4*y - 5*c*t)
    refine: {cells: [10, 20, 40, 80]}
