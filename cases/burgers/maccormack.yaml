# A predictor and a corrector reach second order without the flux's derivative.
name: MacCormack on Burgers' equation
equation: burgers
domain: {x: [0, 2*pi], t: [0, 1]}
boundary: periodic
initial: 1 + sin(x)/2
exact: characteristics
scheme: maccormack
refine: {cells: [80, 160, 320, 640], dt: 0.5*dx}
expect: {order: 2, conserves: true}
