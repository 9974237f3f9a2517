#!/usr/bin/env perl

# The seeded faults get their causes; a pass that proves little says so; extra runs can be turned off.
use strict;
use warnings;

use Pdecheck qw(build_folder capture finding_ids read_file run_case scratch write_file);
use Test::More;

my $mutants = capture($^X, 'tests/mutants/measure.pl', build_folder());
is($mutants->{status}, 0, 'the seeded faults meet their targets') or diag($mutants->{out}, $mutants->{err});
my $manual = read_file('docs/findings.md');
like($manual, qr/^[ ]{4}\Q$_\E$/mx, "the manual says: $_") for grep { /^\d/x } split /\n/x, $mutants->{out};

sub finds {
    my ($yaml, $ids, $words, @flags) = @_;
    my $case = run_case($yaml, @flags)->{case};
    my $text = join q{ }, map({ $_->{text} } @{ $case->{findings} }), @{ $case->{notes} // [] };
    return ok("@{[finding_ids($case)]}" eq $ids && index($text, $words) >= 0, "$ids: $words") || diag(explain($case->{findings}, $case->{notes}));
}

my $HEAT = "equation: heat\ndomain: {x: [0, 1], t: [0, 0.1]}\nrefine: {cells: [20, 40, 80], steps: cells}\n";
my $WALL = qq{boundary: {left: "(u[n+1,j+1] - u[n+1,j])/dx = 2*exp(-4*(t + dt))"}\nscheme: crank-nicolson\n};
finds("$HEAT${WALL}exact: exp(-4*t)*sin(2*x)\nexpect: {order: 2}\n", 'weak-test', 'only of order 1');
finds("$HEAT${WALL}exact: exp(-4*t)*(sin(2*x) + cos(2*x))\nexpect: {order: 2}\n", 'boundary-order', 'left side');
finds("${HEAT}scheme: btcs\nparameters: {f: manufactured}\nexact: x*sin(9*t)\nexpect: {order: 1}\n", 'weak-test', 'u_xx is zero');
finds("${HEAT}scheme: btcs\nparameters: {f: manufactured}\nexact: t*sin(3*x)\nexpect: {order: 2}\n", 'weak-test', 'order 1 on this path');
finds("${HEAT}scheme: btcs\nexact: x^2 + 2*t\n",                            'weak-test', 'round-off');
finds("${HEAT}scheme: btcs\nexact: x^2 + 2*t\nexpect: {outcome: exact}\n",  q{},         q{});
finds("${HEAT}scheme: btcs\nexact: exp(-144*t)*sin(12*x)\nexpect: {error: 1e-3}\n", 'weak-test', 'zero would pass');
finds("${HEAT}scheme: btcs\nexact: exp(-4*t)*sin(2*x)\nexpect: {order: 2}\n", 'time-order', 'truncation error', '--no-experiments');

# A solver of first order that counts its runs.
write_file('count.sh', <<'END');
echo run >> runs.log
awk -v n="$1" -v e="$2" 'BEGIN { for (j = 0; j <= n; j++) printf "%.17g %.17g\n", j/n, exp(j/n + 0.1) + e*sin(3.14159265358979*j/n) }'
END
my $SOLVER = "${HEAT}exact: exp(x + t)\nsolver: sh count.sh {cells} {dt}\n";

sub runs_for {
    my ($order, @flags) = @_;
    write_file('runs.log', q{});
    run_case("${SOLVER}expect: {order: $order}\n", @flags);
    return read_file(scratch() . '/runs.log') =~ tr/\n//;
}
is(runs_for(1), 3, 'a case that passes makes no extra run');
cmp_ok(runs_for(2), '>', 3, 'one that fails makes some');
is(runs_for(2, '--no-experiments'), 3, 'unless they are turned off');
finds("${SOLVER}expect: {order: 2}\n", q{}, 'Still open: ', '--no-experiments');

done_testing();
