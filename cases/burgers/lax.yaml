# First order, on a wave that steepens but has not yet broken.
name: Lax on Burgers' equation
equation: burgers
domain: {x: [0, 2*pi], t: [0, 1]}
boundary: periodic
initial: 1 + sin(x)/2
exact: characteristics
scheme: lax
refine: {cells: [80, 160, 320, 640], dt: 0.5*dx}
expect: {order: 1, conserves: true}
