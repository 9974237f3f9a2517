# The exact solution is the initial wave, carried round the period or fed by what flows in.
name: A translating wave
equation: advection
domain: {x: [0, 2*pi], t: [0, 2]}
initial: exp(sin(x))
exact: translation
scheme: lax-wendroff
refine: {cells: [40, 80, 160, 320], dt: 0.8*dx/abs(c)}
expect: {order: 2}
runs:
  - name: periodic
    parameters: {c: -2}
    boundary: periodic
  - name: inflow and outflow
    boundary: {left: u = exp(-sin(t)), right: outflow}
