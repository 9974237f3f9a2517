# Conditions on the derivative are met by a ghost point, at second order. A closure of your own
# replaces the scheme at the boundary node, and a first-order one spoils the whole field.
name: Boundary conditions for the heat equation
equation: heat
domain: {x: [0, 1], t: [0, 0.5]}
exact: exp(-t)*cos(x + 1/2)
scheme: crank-nicolson
refine: {cells: [10, 20, 40, 80], steps: cells}
expect: {order: 2}
runs:
  - name: Neumann and Robin
    boundary:
      left: u_x = -exp(-t)*sin(1/2)
      right: u_x + 2*u = exp(-t)*(2*cos(3/2) - sin(3/2))
  - name: cell centres
    grid: centres
  - name: a closure of second order
    parameters: {slope: -exp(-t)*sin(1/2)}
    boundary:
      left: (-3*u[n+1,j] + 4*u[n+1,j+1] - u[n+1,j+2])/(2*dx) = slope[n+1,j]
  - name: a closure of first order
    parameters: {slope: -exp(-t)*sin(1/2)}
    boundary:
      left: (u[n+1,j+1] - u[n+1,j])/dx = slope[n+1,j]
    expect: {order: 1}
