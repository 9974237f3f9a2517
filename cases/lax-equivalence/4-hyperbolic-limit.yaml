# With dt = b*dx, DuFort-Frankel is stable but not consistent with the heat equation. It is consistent with
#
#     u_t + alpha*b^2*u_tt = alpha*u_xx
#
# and converges to that equation's solution: at x = 1/2 and t = 0.1, to 0.334705 and not to 0.372708.
name: DuFort-Frankel converges, but to another equation's solution
domain: {x: [0, 1], t: [0, 0.1]}
scheme: (u[n+1,j] - u[n-1,j])/(2*dt) = alpha*(u[n,j+1] - u[n+1,j] - u[n-1,j] + u[n,j-1])/dx^2
parameters: {alpha: 1, b: 0.1}
refine:
  cells: [20, 40, 80, 160, 320]
  dt: b*dx
runs:
  - name: the heat equation
    equation: u_t = alpha*u_xx
    exact: exp(-alpha*pi^2*t)*sin(pi*x)
    expect:
      consistent: false
      stable: true
      outcome: stalls
      values: [{cells: 320, t: 0.1, x: 0.5, u: 0.334705, tolerance: 1e-4}]

  # The rates p and q solve alpha*b^2*s^2 + s + alpha*pi^2 = 0. The weight w gives the solution the heat
  # equation's u and u_t at the start, so that both runs begin alike.
  - name: the hyperbolic equation
    equation: u_t + alpha*b^2*u_tt = alpha*u_xx
    parameters:
      p: (-1 + sqrt(1 - (2*pi*alpha*b)^2))/(2*alpha*b^2)
      q: (-1 - sqrt(1 - (2*pi*alpha*b)^2))/(2*alpha*b^2)
      w: (alpha*pi^2 + q)/(q - p)
    exact: (w*exp(p*t) + (1 - w)*exp(q*t))*sin(pi*x)
    expect:
      consistent: true
      stable: true
      order: 2
      values: [{cells: 320, t: 0.1, x: 0.5, u: 0.334705, tolerance: 1e-5}]
