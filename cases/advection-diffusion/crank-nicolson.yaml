# Stable for every dt, and second order when dt shrinks like dx.
name: Crank-Nicolson on a wave that spreads
equation: advection-diffusion
parameters: {c: 1, alpha: 0.05}
domain: {x: [0, 1], t: [0, 0.5]}
boundary: periodic
exact: exp(-alpha*4*pi^2*t)*sin(2*pi*(x - c*t))
scheme: crank-nicolson
refine: {cells: [20, 40, 80, 160], steps: cells}
expect: {order: 2}
