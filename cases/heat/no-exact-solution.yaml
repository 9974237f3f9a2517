# With a nonlinear reaction there is no formula to compare with, so each level is compared with the next.
# That shows the order, though not that the limit is the right one.
name: Fisher's equation without an exact solution
equation: u_t = u_xx + 10*u*(1 - u)
domain: {x: [0, 1], t: [0, 0.05]}
boundary: periodic
initial: exp(sin(2*pi*x))/4
exact: none
scheme: (u[n+1,j] - u[n,j])/dt = (u[n,j+1] - 2*u[n,j] + u[n,j-1])/dx^2 + 10*u[n,j]*(1 - u[n,j])
refine: {cells: [10, 20, 40, 80, 160], dt: 0.25*dx^2}
expect: {order: 2}
