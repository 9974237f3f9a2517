# FTCS on a triangle between cold ends, with dx = 0.1 and r = 0.1: the table that lecture courses print
# to four places, here to five. The solution is symmetric about x = 0.5.
name: FTCS on the triangle, r = 0.1
equation: heat
domain: {x: [0, 1], t: [0, 0.1]}
boundary: {left: u = 0, right: u = 0}
initial: if(x <= 1/2, 2*x, 2*(1 - x))
exact: fourier-series
scheme: ftcs
refine: {cells: [10, 20, 40], dt: 0.1*dx^2}
expect:
  values:
    - {cells: 10, t: 0.001, x: 0.1, u: 0.2, tolerance: 5e-6}
    - {cells: 10, t: 0.001, x: 0.2, u: 0.4, tolerance: 5e-6}
    - {cells: 10, t: 0.001, x: 0.3, u: 0.6, tolerance: 5e-6}
    - {cells: 10, t: 0.001, x: 0.4, u: 0.8, tolerance: 5e-6}
    - {cells: 10, t: 0.001, x: 0.5, u: 0.96, tolerance: 5e-6}
    - {cells: 10, t: 0.002, x: 0.1, u: 0.2, tolerance: 5e-6}
    - {cells: 10, t: 0.002, x: 0.2, u: 0.4, tolerance: 5e-6}
    - {cells: 10, t: 0.002, x: 0.3, u: 0.6, tolerance: 5e-6}
    - {cells: 10, t: 0.002, x: 0.4, u: 0.796, tolerance: 5e-6}
    - {cells: 10, t: 0.002, x: 0.5, u: 0.928, tolerance: 5e-6}
    - {cells: 10, t: 0.003, x: 0.1, u: 0.2, tolerance: 5e-6}
    - {cells: 10, t: 0.003, x: 0.2, u: 0.4, tolerance: 5e-6}
    - {cells: 10, t: 0.003, x: 0.3, u: 0.5996, tolerance: 5e-6}
    - {cells: 10, t: 0.003, x: 0.4, u: 0.7896, tolerance: 5e-6}
    - {cells: 10, t: 0.003, x: 0.5, u: 0.9016, tolerance: 5e-6}
    - {cells: 10, t: 0.004, x: 0.1, u: 0.2, tolerance: 5e-6}
    - {cells: 10, t: 0.004, x: 0.2, u: 0.39996, tolerance: 5e-6}
    - {cells: 10, t: 0.004, x: 0.3, u: 0.59864, tolerance: 5e-6}
    - {cells: 10, t: 0.004, x: 0.4, u: 0.78180, tolerance: 5e-6}
    - {cells: 10, t: 0.004, x: 0.5, u: 0.87920, tolerance: 5e-6}
    - {cells: 10, t: 0.005, x: 0.1, u: 0.2, tolerance: 5e-6}
    - {cells: 10, t: 0.005, x: 0.2, u: 0.39983, tolerance: 5e-6}
    - {cells: 10, t: 0.005, x: 0.3, u: 0.59709, tolerance: 5e-6}
    - {cells: 10, t: 0.005, x: 0.4, u: 0.77322, tolerance: 5e-6}
    - {cells: 10, t: 0.005, x: 0.5, u: 0.85972, tolerance: 5e-6}
    - {cells: 10, t: 0.01, x: 0.1, u: 0.19958, tolerance: 5e-6}
    - {cells: 10, t: 0.01, x: 0.2, u: 0.39678, tolerance: 5e-6}
    - {cells: 10, t: 0.01, x: 0.3, u: 0.58221, tolerance: 5e-6}
    - {cells: 10, t: 0.01, x: 0.4, u: 0.72811, tolerance: 5e-6}
    - {cells: 10, t: 0.01, x: 0.5, u: 0.78674, tolerance: 5e-6}
    - {cells: 10, t: 0.02, x: 0.1, u: 0.19385, tolerance: 5e-6}
    - {cells: 10, t: 0.02, x: 0.2, u: 0.37808, tolerance: 5e-6}
    - {cells: 10, t: 0.02, x: 0.3, u: 0.53727, tolerance: 5e-6}
    - {cells: 10, t: 0.02, x: 0.4, u: 0.64865, tolerance: 5e-6}
    - {cells: 10, t: 0.02, x: 0.5, u: 0.68915, tolerance: 5e-6}
    - {cells: 10, t: 0.1, x: 0.1, u: 0.09442, tolerance: 5e-6}
    - {cells: 10, t: 0.1, x: 0.2, u: 0.17961, tolerance: 5e-6}
    - {cells: 10, t: 0.1, x: 0.3, u: 0.24723, tolerance: 5e-6}
    - {cells: 10, t: 0.1, x: 0.4, u: 0.29065, tolerance: 5e-6}
    - {cells: 10, t: 0.1, x: 0.5, u: 0.30562, tolerance: 5e-6}
