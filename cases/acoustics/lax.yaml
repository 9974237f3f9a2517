# The Courant number of a system is that of its fastest wave, here sqrt(K/rho) dt/dx.
name: Lax on sound waves
equation: acoustics
parameters: {K: 4, rho: 1}
domain: {x: [0, 1], t: [0, 0.3]}
boundary: periodic
initial: {p: sin(2*pi*x), v: cos(2*pi*x)/4}
exact: translation
scheme: lax
refine: {cells: [40, 80, 160, 320], dt: 0.8*dx/sqrt(K/rho)}
expect: {order: 1}
