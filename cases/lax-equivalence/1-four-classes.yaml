# One linear problem, and a scheme of each class: consistent or not, stable or not. Only the first converges.
# `pdecheck run cases/lax-equivalence --report DIR` sets this folder's results as slides.
name: Four classes of scheme
equation: heat
parameters: {alpha: 1}
domain: {x: [0, 1], t: [0, 0.1]}
exact: exp(-4*alpha*t)*sin(2*x + 1)
refine:
  cells: [10, 20, 40, 80]
runs:
  - name: FTCS at r = 0.4
    scheme: &ftcs (u[n+1,j] - u[n,j])/dt = alpha*(u[n,j+1] - 2*u[n,j] + u[n,j-1])/dx^2
    refine: {dt: 0.4*dx^2}
    expect: {consistent: true, stable: true, order: 2}

  # Its truncation error is as small as before, but the shortest wave grows by 1.08 in each step.
  - name: FTCS at r = 0.52
    scheme: *ftcs
    refine: {dt: 0.52*dx^2}
    expect: {consistent: true, stable: false, outcome: diverges}

  # A stray 2 doubles the diffusivity: the scheme now solves another equation, and is stable up to r = 1/4.
  - name: FTCS with 2 dt in place of dt, at r = 0.2
    scheme: &slip (u[n+1,j] - u[n,j])/(2*dt) = alpha*(u[n,j+1] - 2*u[n,j] + u[n,j-1])/dx^2
    refine: {dt: 0.2*dx^2}
    expect: {consistent: false, stable: true, outcome: stalls}

  - name: FTCS with 2 dt in place of dt, at r = 0.26
    scheme: *slip
    refine: {dt: 0.26*dx^2}
    expect: {consistent: false, stable: false, outcome: diverges}
