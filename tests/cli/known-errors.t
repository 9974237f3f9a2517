#!/usr/bin/perl

# One study of each kind, from the file to the verdict. Each error is the finest level's, from an independent program.

use strict;
use warnings;

use Pdecheck qw(near run_case);
use Test::More;

my @studies = split /^\n/mx, <<'YAML';
name: an implicit scheme  # l2 7.5319497e-06
equation: heat
domain: {x: [0, 1], t: [0, 0.1]}
exact: exp(-pi^2*t)*sin(pi*x)
scheme: crank-nicolson
refine: {cells: [40, 80, 160], steps: cells}

name: a series from a kink  # linf 2.1698067e-04
equation: heat
domain: {x: [0, 1], t: [0, 0.1]}
boundary: {left: u = 0, right: u = 0}
initial: 1 - abs(2*x - 1)
exact: fourier-series
scheme: ftcs
refine: {cells: [10, 20, 40], dt: 0.1*dx^2}

name: Neumann and Robin sides  # l2 9.0051865e-06
equation: heat
domain: {x: [0, 1], t: [0, 0.5]}
boundary: {left: u_x = 0, right: u_x + tan(1)*u = 0}
exact: exp(-t)*cos(x)
scheme: crank-nicolson
refine: {cells: [10, 20, 40], steps: cells}

name: alternating directions on an oblong  # l2 2.6469123e-04
equation: heat
domain: {x: [0, 1], y: [0, 2], t: [0, 0.1]}
exact: exp(-2*pi^2*t)*sin(pi*x)*sin(pi*y)
scheme: adi
refine: {cells: [8, 16, 32], steps: cells}

name: a varying coefficient and a derived source  # l2 1.1460336e-04
equation: u_t = (k*u_x)_x + q
parameters: {k: 1 + x^2, q: manufactured}
domain: {x: [0, 1], t: [0, 1]}
exact: exp(x)*cos(3*t) + sin(2*x)
scheme:
  - F[j+1/2] = k[j+1/2]*((u[n+1,j+1] - u[n+1,j]) + (u[n,j+1] - u[n,j]))/(2*dx)
  - u[n+1,j] = u[n,j] + dt*((F[j+1/2] - F[j-1/2])/dx + q[n+1/2,j])
refine: {cells: [10, 20, 40], steps: cells}

name: a wave that runs to the left  # linf 3.7722298e-04
equation: advection
parameters: {c: -2}
domain: {x: [0, 2*pi], t: [0, 2]}
boundary: periodic
initial: exp(sin(x))
exact: translation
scheme: lax-wendroff
refine: {cells: [80, 160, 320], dt: 0.4*dx}

name: a compact operator in the method of lines  # l2 1.6477099e-05
equation: advection
domain: {x: [0, 1], t: [0, 1]}
boundary: periodic
exact: sin(2*pi*(x - t))
scheme:
  space: u_t[j-1] + 4*u_t[j] + u_t[j+1] = -3*(u[j+1] - u[j-1])/dx
  time: rk4
refine: {cells: [10, 20, 40], dt: dx/2}

name: a system  # l2 3.1058645e-02
equation: acoustics
parameters: {K: 4}
domain: {x: [0, 1], t: [0, 0.4]}
boundary: periodic
exact: {p: 2*sin(2*pi*(x - 2*t)), v: sin(2*pi*(x - 2*t))}
scheme: lax
refine: {cells: [80, 160, 320], dt: 0.4*dx}

name: cell averages at a shock  # l1 2.9545252e-03
equation: burgers
domain: {x: [0, 1], t: [0, 0.8]}
grid: averages
boundary: {left: u = 1, right: u = 0}
initial: x < 1/4
exact: characteristics
scheme: godunov
refine: {cells: [40, 80, 160], dt: dx/2}
expect: {order: 1, norm: l1, conserves: true, tvd: true}

name: a nonlinear implicit scheme  # l2 3.9477365e-04
equation: burgers
parameters: {mu: 0.1}
domain: {x: [-2, 2], t: [0, 1]}
exact: 1/(1 + exp((x - t/2)/(2*mu)))
scheme: crank-nicolson
refine: {cells: [20, 40, 80], steps: cells}

name: a series from a side  # l2 4.2441317e-05
equation: laplace
domain: {x: [0, 1], y: [0, 1]}
boundary: {left: u = 0, right: u = 0, bottom: u = 0, top: u = x^4 - 2*x^3 + x}
exact: fourier-series
scheme: five-point
refine: {cells: [8, 16, 32]}
YAML

for my $yaml (@studies) {
    my ($name, $norm, $error) = $yaml =~ /\Aname:[ ](.*?)\s+[#][ ](\w+)[ ](\S+)/x;
    my $run = run_case($yaml);
    is $run->{status}, 0, "$name passes" or diag $run->{err};
    near $run->{case}{levels}[-1]{error}{$norm}, $error, 1e-5, "with the right error in $norm";
}

done_testing;
