# Burden and Faires, Numerical Analysis: heat from sin(pi x) with dx = 0.1, at x = 0.5 and t = 0.5.
# The exact value there is 0.00719188. Each dt is the book's on the grid of 10 cells.
name: Burden and Faires
equation: heat
domain: {x: [0, 1], t: [0, 0.5]}
boundary: {left: u = 0, right: u = 0}
exact: exp(-pi^2*t)*sin(pi*x)
refine:
  cells: [10, 20, 40]
runs:
  - name: FTCS, dt = 0.0005
    scheme: ftcs
    refine: {dt: 0.05*dx^2}
    expect:
      values:
        - {cells: 10, t: 0.5, x: 0.5, u: 0.00739934, tolerance: 5e-9}
  - name: BTCS, dt = 0.01
    scheme: btcs
    refine: {dt: 0.1*dx}
    expect:
      values:
        - {cells: 10, t: 0.5, x: 0.5, u: 0.00937818, tolerance: 5e-9}
  - name: Crank-Nicolson, dt = 0.01
    scheme: crank-nicolson
    refine: {dt: 0.1*dx}
    expect:
      values:
        - {cells: 10, t: 0.5, x: 0.5, u: 0.00745954, tolerance: 5e-9}
