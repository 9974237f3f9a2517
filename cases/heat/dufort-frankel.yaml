# Stable for every dt, but its truncation error holds (dt/dx)^2 u_tt. The order depends on the path,
# and with dt ~ dx the scheme converges to the solution of another equation.
name: DuFort-Frankel on the heat equation
equation: u_t = alpha*u_xx
parameters: {alpha: 1}
domain: {x: [0, 1], t: [0, 0.1]}
exact: exp(-alpha*pi^2*t)*sin(pi*x)
scheme: (u[n+1,j] - u[n-1,j])/(2*dt) = alpha*(u[n,j+1] - u[n+1,j] - u[n-1,j] + u[n,j-1])/dx^2
refine:
  cells: [20, 40, 80, 160]
runs:
  - {name: dt ~ dx^2, refine: {dt: 0.4*dx^2}, expect: {order: 2}}
  - {name: dt ~ dx^1.5, refine: {cells: [40, 80, 160, 320], dt: 0.4*dx^1.5}, expect: {order: 1}}
  - {name: dt ~ dx, refine: {dt: 0.1*dx}, expect: {outcome: stalls, consistent: false}}
