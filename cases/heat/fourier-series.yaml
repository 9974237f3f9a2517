# The exact solution is built from the initial data and the ends, kinks and all.
name: Heat against its Fourier series
equation: heat
domain: {x: [0, 1], t: [0, 0.05]}
exact: fourier-series
scheme: ftcs
refine: {cells: [10, 20, 40, 80], dt: 0.1*dx^2}
expect: {order: 2}
runs:
  - name: a triangle between cold ends
    initial: if(x <= 1/2, 2*x, 2*(1 - x))
    boundary: {left: u = 0, right: u = 0}
  - name: one end warm and one insulated
    initial: 1 + x*(2 - x)
    boundary: {left: u = 1, right: u_x = 0}
  - name: a ring
    initial: exp(sin(2*pi*x))
    boundary: periodic
