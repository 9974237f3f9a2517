# The weight theta of the new level sets the order. A parameter may depend on the steps: the last
# run's weight cancels the error in space too.
name: The theta method on the heat equation
equation: heat
domain: {x: [0, 1], t: [0, 0.1]}
exact: exp(-4*t)*sin(2*x + 1)
scheme: theta
refine:
  cells: [20, 40, 80, 160]
runs:
  - {name: theta = 1/2, parameters: {theta: 1/2}, refine: {dt: 0.1*dx}, expect: {order: 2}}
  - {name: theta = 3/4, parameters: {theta: 3/4}, refine: {dt: 0.2*dx}, expect: {order: 1}}
  - name: theta = 1/2 - 1/(12 r)
    parameters: {theta: 1/2 - dx^2/(12*dt)}
    refine: {cells: [10, 20, 40, 80], dt: dx^2}
    expect: {order: 4}
