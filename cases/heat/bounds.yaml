# Heat makes no new extremes. Up to r = 1/2 neither does FTCS, whose new value is then a weighted mean of
# old ones. At r = 1 a weight is negative, and the solution leaves its bounds within three steps.
name: FTCS and the maximum principle
equation: heat
domain: {x: [0, 1], t: [0, 0.04]}
boundary: {left: u = 0, right: u = 0}
initial: if(x <= 1/2, 2*x, 2*(1 - x))
exact: fourier-series
scheme: ftcs
refine:
  cells: [10, 20, 40]
runs:
  - {name: r = 0.4, refine: {dt: 0.4*dx^2}, expect: {bounded: true, order: 2}}
  - {name: r = 1, refine: {dt: dx^2}, expect: {bounded: false, stable: false}}
