# The upwind difference adds a diffusion of about c dx/2 to the real one, and that is a first-order error.
name: Upwind on a wave that spreads
equation: advection-diffusion
parameters: {c: 1, alpha: 0.05}
domain: {x: [0, 1], t: [0, 0.5]}
boundary: periodic
exact: exp(-alpha*4*pi^2*t)*sin(2*pi*(x - c*t))
scheme: upwind
refine: {cells: [40, 80, 160, 320], dt: 0.25*dx^2/alpha}
expect: {order: 1}
