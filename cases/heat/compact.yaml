# Fourth order from three points. It is second order in time, so dt must shrink like dx^2.
name: The compact scheme on the heat equation
equation: heat
domain: {x: [0, 1], t: [0, 0.1]}
exact: exp(-4*t)*sin(2*x + 1)
scheme: compact
refine: {cells: [10, 20, 40, 80], dt: dx^2}
expect: {order: 4}
