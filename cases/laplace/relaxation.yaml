# All five iterations reach the same solution. Watch the sweeps: with each halving of dx they grow
# fourfold for Jacobi and Gauss-Seidel, like N^2, and twofold for SOR, line SOR and ADI, like N.
name: Sweeps to convergence
equation: laplace
domain: {x: [0, 1], y: [0, 1]}
exact: exp(2*x)*sin(2*y + 1)
scheme: five-point
iteration: {tolerance: 1e-10}
refine: {cells: [8, 16, 32, 64]}
expect: {order: 2}
runs:
  - {name: Jacobi, iteration: {method: jacobi}}
  - {name: Gauss-Seidel, iteration: {method: gauss-seidel}}
  - {name: SOR, iteration: {method: sor}}
  - {name: line SOR, iteration: {method: line-sor}}
  - {name: ADI, iteration: {method: adi}}
