# Any smooth function solves the equation once the right source is added, and pdecheck derives it.
# The helper G is the heat flux through a cell face.
name: A manufactured solution with varying conductivity
equation: u_t = (k*u_x)_x + s
parameters: {k: 2 + sin(3*x), s: manufactured}
domain: {x: [0, 1], t: [0, 1]}
exact: cos(2*t + x)*exp(x)
scheme:
  - G[j+1/2] = k[j+1/2]*(u[n+1,j+1] + u[n,j+1] - u[n+1,j] - u[n,j])/(2*dx)
  - (u[n+1,j] - u[n,j])/dt = (G[j+1/2] - G[j-1/2])/dx + s[n+1/2,j]
refine: {cells: [10, 20, 40, 80], steps: cells}
expect: {order: 2}
