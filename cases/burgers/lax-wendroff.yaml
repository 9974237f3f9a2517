# Second order and conservative, on a wave that steepens but has not yet broken.
name: Lax-Wendroff on Burgers' equation
equation: burgers
domain: {x: [0, 2*pi], t: [0, 1]}
boundary: periodic
initial: 1 + sin(x)/2
exact: characteristics
scheme: lax-wendroff
refine: {cells: [80, 160, 320, 640], dt: 0.5*dx}
expect: {order: 2, conserves: true}
