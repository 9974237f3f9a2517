# A Fortran solver that takes no arguments: it reads heat.nml and writes heat.out where it runs.
# Each level runs in a scratch folder that holds the filled-in template. Its grid is stretched.
name: A Fortran solver with a namelist, on a stretched grid
equation: heat
parameters: {alpha: 0.5, stretch: 0.4}
domain: {x: [0, 1], t: [0, 0.2]}
exact: exp(-alpha*pi^2*t)*sin(pi*x)
solver:
  requires: gfortran --version
  build: gfortran heat.f90 -o {build}/heat
  template: heat.nml.in
  folder: "{dir}"
  command: "{build}/heat"
  output: heat.out
  columns: {x: position, u: temperature}
  timeout: 60
refine: {cells: [20, 40, 80, 160], steps: cells}
expect: {order: 2}
