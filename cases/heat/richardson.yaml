# Second order on paper, and unstable for every dt: consistency alone is worth nothing.
name: Richardson's scheme on the heat equation
equation: heat
domain: {x: [0, 1], t: [0, 0.1]}
exact: exp(-4*t)*sin(2*x + 1)
scheme: richardson
refine: {cells: [10, 20, 40], dt: 0.1*dx^2}
expect: {consistent: true, stable: false, outcome: diverges}
