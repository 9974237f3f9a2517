# Explicit from two earlier levels, and stable only to r = 1/4. The level before the first step comes
# from `exact`, or from the scheme that `start` names.
name: Adams-Bashforth on the heat equation
equation: heat
domain: {x: [0, 1], t: [0, 0.1]}
exact: exp(-4*t)*sin(2*x + 1)
refine: {cells: [10, 20, 40, 80], dt: 0.2*dx^2}
expect: {order: 2}
runs:
  - {name: exact start, scheme: adams-bashforth}
  - {name: started by FTCS, scheme: {update: adams-bashforth, start: ftcs}}
