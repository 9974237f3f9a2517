# Each of the two sound waves is differenced from the side that it comes from.
name: Upwind on sound waves
equation: acoustics
parameters: {K: 4, rho: 1}
domain: {x: [0, 1], t: [0, 0.3]}
boundary: periodic
initial: {p: sin(2*pi*x), v: cos(2*pi*x)/4}
exact: translation
scheme: upwind
refine: {cells: [40, 80, 160, 320], dt: 0.8*dx/sqrt(K/rho)}
expect: {order: 1}
