# One grid and ever more steps. Differences between levels cancel the error in space, and leave the
# order in time.
name: Refinement in time alone
equation: heat
domain: {x: [0, 1], t: [0, 0.5]}
exact: exp(-4*t)*sin(2*x + 1)
refine: {cells: 10, steps: [20, 40, 80, 160, 320]}
runs:
  - {name: BTCS, scheme: btcs, expect: {order: 1}}
  - {name: Crank-Nicolson, scheme: crank-nicolson, expect: {order: 2}}
