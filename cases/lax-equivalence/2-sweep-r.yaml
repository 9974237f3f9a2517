# FTCS is consistent for every r = alpha*dt/dx^2. Its shortest wave is multiplied by 1 - 4r in each step,
# so it is stable, and converges, up to r = 1/2 and no further.
name: FTCS converges up to r = 1/2
equation: heat
parameters: {alpha: 1}
domain: {x: [0, 1], t: [0, 0.1]}
exact: exp(-4*alpha*t)*sin(2*x + 1)
scheme: (u[n+1,j] - u[n,j])/dt = alpha*(u[n,j+1] - 2*u[n,j] + u[n,j-1])/dx^2
refine:
  cells: [10, 20, 40, 80]
runs:
  - {name: r = 0.4, refine: {dt: 0.4*dx^2}, expect: &inside {consistent: true, stable: true, order: 2}}
  - {name: r = 0.45, refine: {dt: 0.45*dx^2}, expect: *inside}
  - {name: r = 0.49, refine: {dt: 0.49*dx^2}, expect: *inside}
  - {name: r = 0.5, refine: {dt: 0.5*dx^2}, expect: *inside}
  - {name: r = 0.51, refine: {dt: 0.51*dx^2}, expect: &outside {consistent: true, stable: false, outcome: diverges}}
  - {name: r = 0.53, refine: {dt: 0.53*dx^2}, expect: *outside}
  - {name: r = 0.56, refine: {dt: 0.56*dx^2}, expect: *outside}
