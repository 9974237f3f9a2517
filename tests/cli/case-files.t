#!/usr/bin/env perl

# One case, written and saved in many ways, gives one result.
use strict;
use warnings;
use utf8;

use Encode   qw(encode);
use Pdecheck qw(near run_case write_file);
use Test::More;

my $HEAD = <<'END';
equation: u_t = alpha*u_xx
parameters: {alpha: 1}
domain: {x: [0, 1], t: [0, 0.1]}
exact: exp(-alpha*pi^2*t)*sin(pi*x)
refine: {cells: [10, 20, 40], dt: 0.4*dx^2}
END
my $FTCS  = '(u[n+1,j] - u[n,j])/dt = alpha*(u[n,j+1] - 2*u[n,j] + u[n,j-1])/dx^2';
my $CLEAN = "${HEAD}scheme: $FTCS\n";

# FTCS multiplies sin(pi x) by 1 - 4 r sin^2(pi dx/2) at each of its 400 steps.
my $PI    = 4 * atan2 1, 1;
my $ERROR = abs((1 - 1.6 * sin($PI / 80)**2)**400 - exp(-0.1 * $PI**2));

sub same {
    my ($bytes, $name) = @_;
    my $run = run_case($bytes);
    return near($run->{case}{levels}[2]{error}{linf}, $ERROR, 1e-8, $name) || diag($run->{err});
}

same($CLEAN,                                 'a clean file');
same("\xEF\xBB\xBF$CLEAN",                   'a byte-order mark');
same($CLEAN =~ s/\n/\r\n/grx,                'CRLF');
same($CLEAN =~ s/\n/\r/grx,                  'CR');
same(encode($_, $CLEAN),                     $_) for qw(UTF-16 UTF-16LE UTF-16BE UTF-32);
same("# W\xE4rme, 20 \xB0C\n$CLEAN",         'Latin-1 in a comment');
same(encode('UTF-8', $CLEAN =~ s/[ ]/\N{NO-BREAK SPACE}/grx), 'no-break spaces');
same(encode('UTF-8', $CLEAN =~ s/-/−/grx =~ s/\*/×/grx =~ s/pi/π/grx =~ s/alpha/α/grx =~ s/\^2/²/grx =~ s/d([xt])/Δ$1/grx),
    'signs and letters pasted from a PDF');
{
    local $ENV{LC_ALL} = 'de_DE.UTF-8';
    same($CLEAN, 'a locale with a decimal comma');
}

my %WAYS = (
    'the newest level called n'   => '(u[n,j] - u[n-1,j])/dt = alpha*(u[n-1,j+1] - 2*u[n-1,j] + u[n-1,j-1])/dx^2',
    'written one point on'        => '(u[n+1,i+1] - u[n,i+1])/dt = alpha*(u[n,i+2] - 2*u[n,i+1] + u[n,i])/dx**2',
    'a helper without indices'    => "\n- s = alpha*dt/dx^2\n- u[n+1,j] = s*u[n,j+1] + (1 - 2*s)*u[n,j] + s*u[n,j-1]",
    'both fluxes written out'     => "|\n  F[j+1/2] = u[n,j+1] - u[n,j]  # right\n  F[j-1/2] = u[n,j] - u[n,j-1]\n"
        . "  u[n+1,j] = u[n,j]\n    + alpha*dt/dx^2*(F[j+1/2] - F[j-1/2])",
    'a field between its points'  => "\n- u[n,j+1/2] = (u[n,j] + u[n,j+1])/2\n"
        . '- u[n+1,j] = u[n,j] + 2*alpha*dt/dx^2*(u[n,j+1/2] - 2*u[n,j] + u[n,j-1/2])',
    'a tableau of one stage'      => "\n  space: 2*u_t[j] = 2*alpha*(u[j+1] - 2*u[j] + u[j-1])/dx^2\n  time: {a: [[0]], b: [1]}",
    'a file of plain equations'   => '{file: ftcs.txt}',
);
write_file('ftcs.txt', "# A comment.\nd[j] = u[n,j+1] - 2*u[n,j] + u[n,j-1]\nu[n+1,j] = u[n,j] + alpha*dt/dx^2*d[j]\n");
same("${HEAD}scheme: $WAYS{$_}\n", $_) for sort keys %WAYS;
same($HEAD =~ s/u_t[ ]=.*/HEAT/rx . "scheme: FTCS\n", 'library names in capitals');

my $several = run_case(<<"END");
x-common: &common
  equation: heat
  domain: {x: [0, 1], t: [0, 0.1]}
  exact: exp(-pi^2*t)*sin(pi*x)
<<: *common
name: first
parameters: {theta: 0}
refine: {cells: [10, 20, 40], steps: cells}
expect: {order: 1}
runs:
  - {scheme: btcs}
  - {name: explicit, scheme: theta, refine: {steps: null, dt: 0.4*dx^2}, expect: {order: 2}}
  - {scheme: btcs, expect: null}
---
$CLEAN
END
is_deeply([ map { $_->{name} =~ s/^case\d+/case/rx } @{ $several->{json}{cases} } ],
    [ 'first: btcs', 'first: explicit', 'first: btcs #2', 'case.yaml' ], 'runs and documents have names of their own');
is($several->{status}, 0, 'a parameter that one run uses is no error in the others');
near($several->{json}{cases}[1]{levels}[2]{error}{linf}, $ERROR, 1e-8, 'a run merges into refine, and null removes');

my $times = run_case($CLEAN =~ s/0\.4\*dx\^2/0.3*dx^2/rx)->{case}{levels}[0];
is($times->{steps}, 33, '0.1/0.003 steps are rounded to the nearest');
near($times->{t}, 0.099, 1e-12, 'and the level ends where they do');
is(run_case($CLEAN =~ s/dt:[^}]*/steps: cells^2\/3/rx)->{case}{levels}[0]{steps}, 34, 'a formula for steps is rounded up');
is(run_case("${CLEAN}expect: {order: 3, skip: false}\n")->{status}, 1, 'skip: false skips nothing');

is(run_case(encode('UTF-8', $HEAD =~ s/u_t[ ]=.*/heat/rx . "scheme: Crank–Nicolson\n"))->{status}, 0, 'a name with a long dash');

done_testing();
