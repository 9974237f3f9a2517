# A script over the py-pde library, which keeps its values at the cell centres and saves them as an array.
# The case is skipped unless python3 can import the library: pip install py-pde.
name: py-pde, diffusion in a square
equation: heat
parameters: {alpha: 0.1}
domain: {x: [0, 1], y: [0, 1], t: [0, 0.125]}
grid: centres
boundary: {left: u = 0, right: u = 0, bottom: u_y = 0, top: u_y = 0}
exact: exp(-5*alpha*pi^2*t)*sin(pi*x)*cos(2*pi*y)
solver:
  requires: python3 -c 'import pde'
  # Compiling the operators would take far longer than these small runs do.
  command: env NUMBA_DISABLE_JIT=1 python3 diffusion.py {cells} {dt} {t_end} {alpha} {dir}/u.npy
  output: "{dir}/u.npy"
  timeout: 300
refine: {cells: [8, 16, 32], dt: 0.2*dx^2/alpha}
expect: {order: 2}
