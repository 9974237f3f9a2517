# A finite-volume solver in C. It is compiled once, takes its numbers as arguments, and prints a table.
# Its values are cell averages: compared with point values, it would seem to be of second order.
name: A C solver, third-order finite volumes
equation: advection
parameters: {c: 1.5}
domain: {x: [0, 1], t: [0, 0.5]}
grid: averages
boundary: periodic
exact: sin(2*pi*(x - c*t))
solver:
  build: cc -O1 advection.c -lm -o {build}/advection
  command: "{build}/advection {cells} {dt} {steps} {c}"
  timeout: 60
refine: {cells: [20, 40, 80, 160], dt: 0.6*dx/c}
expect: {order: 3}
