# Implicit and nonlinear: each step is solved by Newton's method, with a Jacobian derived from the text.
name: Crank-Nicolson on the viscous Burgers equation
equation: burgers
parameters: {mu: 0.2}
domain: {x: [0, 2*pi], t: [0, 1]}
boundary: periodic
initial: 1 + sin(x)/2
exact: cole-hopf
scheme: crank-nicolson
refine: {cells: [20, 40, 80, 160], steps: cells}
expect: {order: 2, conserves: true}
