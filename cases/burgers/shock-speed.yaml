# u u_x and (u^2/2)_x are the same only where u is smooth. Differenced in the first form, the scheme
# converges to a shock that moves at the wrong speed.
name: A shock with and without conservation form
equation: burgers
domain: {x: [0, 1], t: [0, 0.8]}
grid: averages
boundary: {left: u = 1, right: outflow}
initial: if(x < 1/4, 1, 1/5)
exact: characteristics
refine: {cells: [50, 100, 200, 400], dt: 0.5*dx}
runs:
  - name: conservative
    scheme: u[n+1,j] = u[n,j] - dt/dx*(u[n,j]^2 - u[n,j-1]^2)/2
    expect: {conserves: true, outcome: converges, norm: l1}
  - name: not conservative
    scheme: u[n+1,j] = u[n,j] - dt/dx*u[n,j]*(u[n,j] - u[n,j-1])
    expect: {conserves: false, outcome: stalls, norm: l1}
