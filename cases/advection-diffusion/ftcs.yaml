# Diffusion makes up for the growth that FTCS gives a travelling wave, as long as nu^2 <= 2 r.
name: FTCS on a wave that spreads
equation: advection-diffusion
parameters: {c: 1, alpha: 0.05}
domain: {x: [0, 1], t: [0, 0.5]}
boundary: periodic
exact: exp(-alpha*4*pi^2*t)*sin(2*pi*(x - c*t))
scheme: ftcs
refine: {cells: [20, 40, 80, 160], dt: 0.25*dx^2/alpha}
expect: {order: 2}
