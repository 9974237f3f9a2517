#!/usr/bin/perl

# The command `solve`, against the textbook's tables for the heat equation.

use strict;
use warnings;

use Pdecheck qw(near pdecheck write_file);
use Test::More;

my $triangle = write_file('triangle.yaml', <<'YAML');
equation: heat
domain: {x: [0, 1], t: [0, 0.1]}
boundary: {left: u = 0, right: u = 0}
initial: min(2*x, 2 - 2*x)
exact: fourier-series
scheme: ftcs
refine: {cells: [10, 20]}
runs:
  - {name: stable, refine: {dt: 0.1*dx^2}}
  - {name: unstable, refine: {dt: dx^2}}
YAML

# The rows of the CSV, as hashes.
sub rows {
    my @words = @_;
    my ($head, @lines) = split /\r?\n/x, pdecheck('solve', @words, '--format', 'csv')->{out};
    my @rows;
    for my $line (@lines) {
        my %row;
        @row{ split /,/x, $head } = split /,/x, $line, -1;
        push @rows, \%row;
    }
    return @rows;
}

sub rounded {
    my ($digits, @rows) = @_;
    return join q{ }, map { sprintf '%.*f', $digits, $_->{u} + 1e-12 } @rows;
}

my @rows = rows($triangle, '--at', '0.005,0.1');
is rounded(5, @rows[1 .. 5]),   '0.20000 0.39983 0.59709 0.77322 0.85972', 'r = 0.1 at t = 0.005';
is rounded(5, @rows[12 .. 16]), '0.09442 0.17961 0.24723 0.29065 0.30562', 'and at t = 0.1';
near $rows[16]{exact},     0.30212,               2e-5, 'with the exact solution';
near $rows[16]{abs_error}, 0.30562 - 0.30212,     3e-3, 'the absolute error';
near $rows[16]{rel_error}, 0.30562 / 0.30212 - 1, 3e-3, 'and the relative one';
is $rows[21]{rel_error}, q{}, 'which is left out where the solution is zero';

@rows = rows($triangle, '--run', 'unstable', '--at', '0.04,0');
is rounded(1, @rows[1 .. 5]),   '0.2 0.0 1.4 -1.2 2.6', 'r = 1 at t = 0.04';
is rounded(1, @rows[12 .. 16]), '0.2 0.4 0.6 0.8 1.0',  'times come in the order given, the start among them';
is scalar(rows($triangle, '--cells', 6)), 7, 'any number of cells serves';

my $run = pdecheck('solve', $triangle, '--run', 'unstable', '--at', '0.01,50');
is $run->{status}, 1, 'a solution that blows up is a failure';
like $run->{err}, qr/blew[ ]up/x,                     'that says so';
like $run->{out}, qr/^\s*0[.]01\s+0[.]5\s+0[.]6\s/mx, 'after the times that it reached';
like pdecheck('solve', $triangle, '--at', '0.0014')->{err}, qr/nearest[ ]ends[ ]at[ ]0[.]001\b/x,
    'a time between steps is pointed out';
is pdecheck('solve', $triangle, split q{ })->{status}, 2, "$_ is refused"
    for '--at -1', '--at soon', '--at 1e30', '--cells 0', '--run other', 'second.yaml';

@rows = rows(write_file('plane.yaml', <<'YAML'));
equation: laplace
domain: {x: [0, 1], y: [0, 2]}
exact: x*y
scheme: five-point
refine: {cells: [2]}
YAML
is_deeply [@{ $rows[4] }{qw(t x y)}], [undef, 0.5, 1], 'a steady case in a plane has x and y, and no time';
near $rows[4]{u}, 0.5, 1e-14, 'and its value there';

done_testing;
