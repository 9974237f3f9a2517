# One small dt on every grid leaves the order in space.
name: Refinement in space alone
equation: heat
domain: {x: [0, 1], t: [0, 0.1]}
exact: exp(-4*t)*sin(2*x + 1)
refine: {cells: [5, 10, 20, 40], dt: 2e-5}
runs:
  - {name: Crank-Nicolson, scheme: crank-nicolson, expect: {order: 2}}
  - {name: compact, scheme: compact, refine: {cells: [4, 8, 16]}, expect: {order: 4}}
