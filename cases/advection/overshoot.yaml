# No linear scheme of second order keeps a jump monotone. A limiter does, by being nonlinear.
name: A square wave, with and without a limiter
equation: advection
domain: {x: [0, 1], t: [0, 1]}
grid: averages
boundary: periodic
initial: if(abs(x - 1/2) < 0.21, 1, 0)
exact: translation
refine: {cells: [50, 100, 200, 400], dt: 0.8*dx}
runs:
  - {name: Lax-Wendroff, scheme: lax-wendroff, expect: {conserves: true, bounded: false, tvd: false}}
  - {name: MC limiter, scheme: mc, expect: {conserves: true, bounded: true, tvd: true}}
