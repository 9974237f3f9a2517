# Explicit, so the viscosity ties dt to dx^2. The exact solution is by the Cole-Hopf transformation.
name: FTCS on the viscous Burgers equation
equation: burgers
parameters: {mu: 0.2}
domain: {x: [0, 2*pi], t: [0, 1]}
boundary: periodic
initial: 1 + sin(x)/2
exact: cole-hopf
scheme: ftcs
refine: {cells: [20, 40, 80, 160], dt: 0.1*dx^2/mu}
expect: {order: 2, conserves: true}
