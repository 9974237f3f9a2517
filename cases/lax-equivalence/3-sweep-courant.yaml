# Upwind differences are consistent for every Courant number nu = c*dt/dx. The shortest wave is multiplied
# by 1 - 2 nu in each step, so they are stable, and converge, up to nu = 1 and no further.
# The data hold no short wave: past the limit it grows from round-off, which takes a fine grid's many steps.
name: Upwind converges up to a Courant number of 1
equation: advection
parameters: {c: 1}
domain: {x: [0, 1], t: [0, 2]}
boundary: periodic
exact: sin(2*pi*(x - c*t))
scheme: (u[n+1,j] - u[n,j])/dt + c*(u[n,j] - u[n,j-1])/dx = 0
refine:
  cells: [64, 128, 256, 512]
runs:
  - {name: nu = 0.8, refine: {dt: 0.8*dx}, expect: &inside {consistent: true, stable: true, order: 1}}
  - {name: nu = 0.9, refine: {dt: 0.9*dx}, expect: *inside}
  - {name: nu = 0.95, refine: {dt: 0.95*dx}, expect: *inside}
  - {name: nu = 0.98, refine: {dt: 0.98*dx}, expect: *inside}
  - {name: nu = 1.03, refine: {dt: 1.03*dx}, expect: &outside {consistent: true, stable: false, outcome: diverges}}
  - {name: nu = 1.1, refine: {dt: 1.1*dx}, expect: *outside}
  - {name: nu = 1.2, refine: {dt: 1.2*dx}, expect: *outside}
