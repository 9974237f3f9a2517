# The initial data split into two sound waves, and `translation` carries each its own way.
name: Lax-Wendroff on sound waves
equation: acoustics
parameters: {K: 4, rho: 1}
domain: {x: [0, 1], t: [0, 0.3]}
boundary: periodic
initial: {p: sin(2*pi*x), v: cos(2*pi*x)/4}
exact: translation
scheme: lax-wendroff
refine: {cells: [40, 80, 160, 320], dt: 0.8*dx/sqrt(K/rho)}
expect: {order: 2}
