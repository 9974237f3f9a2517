# The triangle again with r = 1, twice the stability limit. The values are exact decimals.
name: FTCS on the triangle, r = 1
equation: heat
domain: {x: [0, 1], t: [0, 0.04]}
boundary: {left: u = 0, right: u = 0}
initial: if(x <= 1/2, 2*x, 2*(1 - x))
exact: fourier-series
scheme: ftcs
refine: {cells: [10, 20, 40], dt: dx^2}
expect:
  stable: false
  values:
    - {cells: 10, t: 0.01, x: 0.1, u: 0.2, tolerance: 1e-12}
    - {cells: 10, t: 0.01, x: 0.2, u: 0.4, tolerance: 1e-12}
    - {cells: 10, t: 0.01, x: 0.3, u: 0.6, tolerance: 1e-12}
    - {cells: 10, t: 0.01, x: 0.4, u: 0.8, tolerance: 1e-12}
    - {cells: 10, t: 0.01, x: 0.5, u: 0.6, tolerance: 1e-12}
    - {cells: 10, t: 0.02, x: 0.1, u: 0.2, tolerance: 1e-12}
    - {cells: 10, t: 0.02, x: 0.2, u: 0.4, tolerance: 1e-12}
    - {cells: 10, t: 0.02, x: 0.3, u: 0.6, tolerance: 1e-12}
    - {cells: 10, t: 0.02, x: 0.4, u: 0.4, tolerance: 1e-12}
    - {cells: 10, t: 0.02, x: 0.5, u: 1.0, tolerance: 1e-12}
    - {cells: 10, t: 0.03, x: 0.1, u: 0.2, tolerance: 1e-12}
    - {cells: 10, t: 0.03, x: 0.2, u: 0.4, tolerance: 1e-12}
    - {cells: 10, t: 0.03, x: 0.3, u: 0.2, tolerance: 1e-12}
    - {cells: 10, t: 0.03, x: 0.4, u: 1.2, tolerance: 1e-12}
    - {cells: 10, t: 0.03, x: 0.5, u: -0.2, tolerance: 1e-12}
    - {cells: 10, t: 0.04, x: 0.1, u: 0.2, tolerance: 1e-12}
    - {cells: 10, t: 0.04, x: 0.2, u: 0.0, tolerance: 1e-12}
    - {cells: 10, t: 0.04, x: 0.3, u: 1.4, tolerance: 1e-12}
    - {cells: 10, t: 0.04, x: 0.4, u: -1.2, tolerance: 1e-12}
    - {cells: 10, t: 0.04, x: 0.5, u: 2.6, tolerance: 1e-12}
