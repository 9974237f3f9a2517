# With a small viscosity, a sine steepens into a front whose slope peaks at 152 at this time.
# The order shows only on grids that resolve it.
name: A thin viscous front
equation: burgers
parameters: {mu: 0.01/pi}
domain: {x: [-1, 1], t: [0, 1.6037/pi]}
boundary: {left: u = 0, right: u = 0}
initial: -sin(pi*x)
exact: cole-hopf
scheme: adams-bashforth
refine: {cells: [400, 800, 1600], steps: cells}
expect: {order: 2}
