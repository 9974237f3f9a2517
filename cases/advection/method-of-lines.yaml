# A difference in space, and a method in time by name or by its tableau. Several u_t make it compact.
name: The method of lines
equation: advection
domain: {x: [0, 1], t: [0, 0.75]}
boundary: periodic
exact: sin(2*pi*(x - c*t))
refine: {cells: [20, 40, 80, 160], dt: 0.5*dx}
runs:
  - name: third-order upwind with ssprk3
    scheme:
      space: u_t[j] = -c*(2*u[j+1] + 3*u[j] - 6*u[j-1] + u[j-2])/(6*dx)
      time: ssprk3
    expect: {order: 3}
  - name: Pade with rk4
    scheme:
      space: (u_t[j-1] + 4*u_t[j] + u_t[j+1])/6 = -c*(u[j+1] - u[j-1])/(2*dx)
      time: rk4
    expect: {order: 4}
  - name: centred with Kutta's third-order tableau
    scheme:
      space: u_t[j] = -c*(u[j+1] - u[j-1])/(2*dx)
      time: {a: [[0, 0, 0], [1/2, 0, 0], [-1, 2, 0]], b: [1/6, 2/3, 1/6]}
    expect: {order: 2}
