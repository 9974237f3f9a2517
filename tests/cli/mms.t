#!/usr/bin/perl

# pdecheck mms. The code is compiled and run, and held against finite differences of the solution in Perl.

use strict;
use warnings;

use POSIX qw(erf floor tanh);
use Test::More;

use Pdecheck qw(pdecheck capture write_file scratch near have run_case);

my $PI = 4 * atan2 1, 1;
my ($X, $Y, $T) = (0.43, 0.61, 0.29);

# The derivative of a function by one of its arguments, to fourth order in the step.
sub by {
    my ($axis, $function) = @_;
    my ($step, %weights)  = (1e-3, -2 => 1, -1 => -8, 1 => 8, 2 => -1);
    return sub {
        my @point = @_;
        my $sum   = 0;
        for my $offset (sort keys %weights) {
            my @moved = @point;
            $moved[$axis] += $offset * $step;
            $sum += $weights{$offset} * $function->(@moved);
        }
        return $sum / (12 * $step);
    };
}

sub mms {
    my ($equation, $exact, @flags) = @_;
    return pdecheck('mms', '--equation', $equation, '--exact', $exact, @flags);
}

# For each language: its program, how to call a function and print it, and the commands that run a file.
my $binary    = scratch() . '/program';
my %languages = (
    c => {
        needs => 'cc',
        file  => 'code.c',
        main  => "#include <stdio.h>\nint main(void) {\n%s}\n",
        call  => qq{printf("%%.17g\\n", %s);\n},
        build => [qw(cc -std=c99 -Wall -Wextra -Wpedantic -Werror code.c -lm -o), $binary],
        run   => [$binary],
    },
    fortran => {
        needs => 'gfortran',
        file  => 'code.f90',
        main  => "program main\nuse manufactured\nimplicit none\n%send program\n",
        call  => "print *, %s\n",
        real  => 'd0',
        build => [qw(gfortran -std=f2008 -Wall -Werror code.f90 -o), $binary],
        run   => [$binary],
    },
    python => {
        needs => 'python3',
        file  => 'code.py',
        main  => "\n%s",
        call  => "print(float(%s))\n",
        run   => [qw(python3 code.py)],
    },
);

sub evaluates {
    my ($name, $words, $arguments, %wanted) = @_;
    my @functions = sort keys %wanted;
    for my $language (sort keys %languages) {
        my $how = $languages{$language};
    SKIP: {
            skip "$how->{needs} is not installed", 1 if !have($how->{needs});
            my $list  = join ', ', map { $_ . ($how->{real} // q{}) } @{$arguments};
            my $calls = join q{},  map { sprintf $how->{call}, "$_($list)" } @functions;
            write_file($how->{file}, mms(@{$words}, '--emit', $language)->{out} . sprintf $how->{main}, $calls);
            my $built = $how->{build} && capture({ folder => scratch() }, @{ $how->{build} });
            my $run   = $built && $built->{status} ? $built : capture({ folder => scratch() }, @{ $how->{run} });
            is($run->{status}, 0, "$name: the $language compiles and runs") or diag $run->{err};
            my @values = split q{ }, $run->{out};
            near(shift @values, $wanted{$_}, 1e-7, "$name: $_ in $language") for @functions;
        }
    }
    return;
}

{
    my $u    = sub { my ($x, $t) = @_; return 2 + tanh($x - $t / 2) * exp(-$t) + sqrt(1 + $x**2) / 3 };
    my $flux = sub { my ($x, $t) = @_; return $u->($x, $t)**2 / 2 - 0.3 * (1 + $x**2) * by(0, $u)->($x, $t) };
    evaluates(
        'a nonlinear flux and a varying coefficient',
        ['u_t + (u^2/2)_x = (mu*u_x)_x', '2 + tanh(x - t/2)*exp(-t) + (1 + x^2)^(1/2)/3', '--set', 'mu=m*(1 + x^2)', '--set', 'm=3/10'],
        [$X, $T],
        source   => by(1, $u)->($X, $T) + by(0, $flux)->($X, $T),
        exact    => $u->($X, $T),
        exact_t  => by(1, $u)->($X, $T),
        exact_xx => by(0, by(0, $u))->($X, $T),
    );
}

{
    my $h  = sub { my ($x, $y, $t) = @_; return 2 + sin($PI * $x + $y - $t) };
    my $q  = sub { my ($x, $y, $t) = @_; return cos($x * $y) * exp(-$t) };
    my @at = ($X, $Y, $T);
    evaluates(
        'a system in two dimensions, with an open parameter',
        ['h_t + q_x = 0; q_t + (q^2/h + g*h^2/2)_x = q_yy', 'h = 2 + sin(pi*x + y - t); q = cos(x*y)*exp(-t)'],
        [@at, 9.81],
        source_h => by(2, $h)->(@at) + by(0, $q)->(@at),
        source_q => by(2, $q)->(@at) - by(1, by(1, $q))->(@at) +
            by(0, sub { return $q->(@_)**2 / $h->(@_) + 9.81 * $h->(@_)**2 / 2 })->(@at),
        exact_h_y => by(1, $h)->(@at),
    );
}

{
    my $u = sub {
        my ($x, $t) = @_;
        my $series = 0;
        $series += sin($_ * $x) * exp(-$_**2 * $t) for 1 .. 30;
        my $rest = -$x - 0.3 * floor(-$x / 0.3);
        return $series + 1.5 * $x**3 + 0.7 * $rest * $t - erf($x) / 2 + (1 - $x) * 1.1 + 2.5 * (-$x)**3;
    };
    my $exact = 'sum(sin(k*x)*exp(-k^2*t), k, 1, inf) + if(x < 1, double*x^3, log(-x)) + T*mod(-x, 0.3)*t'
        . ' + sign(x - 1)*erf(x)*1/2 + max(abs(x - 1), 0.1)*source + pow*(-x)^3';
    evaluates(
        'names that a language has taken, pieces and a series',
        ['u_t = lambda*u_xx', $exact],
        [$X, $T, 1.5, 0.2, 2.5, 1.1, 0.7],
        source => by(1, $u)->($X, $T) - 0.2 * by(0, by(0, $u))->($X, $T),
        exact  => $u->($X, $T),
    );
}

{
    my $run = mms('heat', 'exp(-t)*sin(2*x + 1)');
    like $run->{out}, qr/^\Qf = (4*alpha - 1)*sin(2*x + 1)*exp(-t)\E$/mx, 'the source is tidy text';
    is $run->{err}, q{}, 'a sound solution raises no warning';

    my ($source) = mms('u_t = u_xx - u^3', '1 + sin(x + t)')->{out} =~ /^f[ ]=[ ](.*)$/mx;
    my $case = run_case(<<"YAML");
equation: u_t = u_xx - u^3 + f
parameters: {f: "$source"}
domain: {x: [0, 1], t: [0, 0.1]}
exact: 1 + sin(x + t)
scheme: (u[n+1,j] - u[n,j])/dt = (u[n,j+1] - 2*u[n,j] + u[n,j-1])/dx^2 - u[n,j]^3 + f[n,j]
refine: {cells: [10, 20, 40], dt: 0.4*dx^2}
expect: {order: 2}
YAML
    is $case->{status}, 0, 'with the printed source, a scheme converges to the solution';
}

like mms('u_xx + s = 0', 'x^4')->{out}, qr/^\Qs = -12*x^2\E$/mx, 'a source that the equation names keeps its sign';
like mms('u_t + f*v = 0; v_t - f*u = 0', 'u = t; v = t^2')->{out}, qr/^\Qf1 = 1 + f*t^2\E$/mx, 'an f that is a factor is no source';
like mms('u_t = 2*g + u_xx', 't*x^3', '--set', 'g=manufactured')->{out}, qr{^\Qg = x*(x^2/2 - 3*t)\E$}mx, 'a manufactured parameter is the source';

my @vanishing = (
    ['heat',                            '(1 + x)*exp(-t)',             'u_xx'],
    ['heat',                            'sin(x)',                      'u_t'],
    ['u_t = k*(u_xx + u_yy)',           't*sin(x)*y',                  'u_yy'],
    ['u_t = k*(u_xx + u_yy)',           't*sin(x)*sinh(y)',            'k*(u_xx + u_yy)'],
    ['u_t + u_x = 0',                   't*(sin(x)^2 + cos(x)^2)',     'u_x'],
    ['u_t + (u*v)_x = 0; v_t = v_xx', 'u = exp(x + t); v = t*exp(-x)', '(u*v)_x'],
);
for my $sample (@vanishing) {
    my ($equation, $exact, $term) = @{$sample};
    my $run = mms($equation, $exact);
    is_deeply [$run->{status}, $run->{err} =~ /warning:[ ](.*?)[ ]vanishes/gx], [0, $term], "$term vanishes for $exact";
}
is mms('burgers', '2 + x*t')->{err},                  q{}, 'a term that a parameter switches off does not count';
is mms('heat',    'exp(-t - 1e4*(x - 700)^2)')->{err}, q{}, 'a pulse far from the origin does not vanish';
like mms('heat', 't*abs(x)^3')->{err}, qr/made[ ]of[ ]pieces/x, 'a solution in pieces is warned of';

my $nested = 'x';
$nested = "sin(x*$nested)*exp(x)" for 1 .. 30;
my @refusals = (
    [['heat', '2x'],                       qr/2\*x/x],
    [['heet', 'x'],                        qr/did[ ]you[ ]mean[ ]'heat'/x],
    [['heat', 'none'],                     qr/a[ ]formula/x],
    [['acoustics', 'p = sin(x - t)'],      qr/\bv\b/x],
    [['heat', 'x*t', '--emit', 'fortan'],  qr/fortran/x],
    [['u_t = u_xxxxxx', $nested],          qr/limit/x],
);
for my $refusal (@refusals) {
    my ($words, $message) = @{$refusal};
    my $run = mms(@{$words});
    ok($run->{status} == 2 && $run->{out} eq q{} && $run->{err} =~ $message, "refused with $message") or diag $run->{err};
}
is pdecheck('mms', '--equation', 'heat')->{status}, 2, 'a solution is needed';

done_testing;
