# The exact solution is built from the values on the sides.
name: A plate against its Fourier series
equation: laplace
domain: {x: [0, 1], y: [0, 1]}
exact: fourier-series
scheme: five-point
refine: {cells: [8, 16, 32, 64]}
expect: {order: 2}
runs:
  - name: one warm side
    boundary: {left: u = 0, right: u = 0, bottom: u = 0, top: u = sin(pi*x)^3}
  - name: two insulated sides
    boundary: {left: u = 0, right: u = y^2*(3 - 2*y), bottom: u_y = 0, top: u_y = 0}
