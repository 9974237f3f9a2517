#!/usr/bin/env perl

# The folder that --report writes.

use strict;
use warnings;

use File::Find qw(find);
use Pdecheck qw(scratch write_file read_file capture pdecheck have);
use Test::More;

my $HEAT = <<'YAML';
equation: heat
scheme: ftcs
domain: {x: [0, 1], t: [0, 0.1]}
exact: exp(-4*t)*sin(2*x + 1)
refine: {cells: [10, 20, 40], dt: 0.4*dx^2}
YAML
my $heat = write_file('cases/heat.yaml', $HEAT);

# Gives the run, with its {folder}, its {page}, and the stems of its {plots}.
sub report {
    my ($name, @words) = @_;
    my $folder = scratch() . "/$name";
    my $run    = pdecheck('run', @words, '--report', $folder);
    $run->{folder} = $folder;
    $run->{page}   = -e "$folder/index.html" ? read_file("$folder/index.html") : q{};
    $run->{plots}  = [ map { m{([^/]+)[.]svg\z}x } glob "$folder/plots/*.svg" ];
    return $run;
}

sub has_plots {
    my ($run, @kinds) = @_;
    for my $kind (@kinds) {
        ok(scalar(grep { /$kind\z/x } @{ $run->{plots} }), "has the plot $kind");
    }
    return;
}

sub is_well_formed {
    my ($run) = @_;
SKIP: {
        skip 'xmllint is not installed', 1 if !have('xmllint');
        my @files = ("$run->{folder}/index.html", glob "$run->{folder}/plots/*.svg");
        is(capture('xmllint', '--noout', @files)->{err}, q{}, 'the page and its plots are well formed');
    }
    return;
}

subtest 'without gnuplot' => sub {
    local $ENV{PATH} = scratch();
    my $run = report('bare', $heat);
    is($run->{status}, 0, 'the case passes');
    like($run->{out},  qr/^ok\ 1/mx,                'its verdict is printed');
    like($run->{err},  qr/gnuplot\ was\ not\ found/x, 'the lack is named');
    like($run->{page}, qr/<table/x,                 'the page has its tables');
    ok(-s "$run->{folder}/plots/cases-heat-errors.$_", "the $_ file is there") for qw(gp dat);
};

subtest 'with a gnuplot that fails' => sub {
    chmod 0755, write_file('bin/gnuplot', "#!/bin/sh\necho 'no such terminal' >&2\nexit 1\n");
    local $ENV{PATH} = scratch() . '/bin';
    my $run = report('broken', $heat);
    is($run->{status}, 0, 'the case passes');
    like($run->{err}, qr/gnuplot\ did\ not\ draw.*no\ such\ terminal/x, 'its complaint is passed on');
};

subtest 'an index.html of somebody else' => sub {
    write_file('site/index.html', 'mine');
    my $run = report('site', $heat);
    is($run->{page},   'mine', 'is kept');
    is($run->{status}, 2,      'which is an error');
    like($run->{out}, qr/^ok\ 1/mx, 'after the verdict');
};

if (!have('gnuplot')) {
    done_testing();
    exit;
}

subtest 'a case' => sub {
    my $baseline = scratch() . '/baseline';
    my $run = report('one', $heat, '--round-off', '--baseline', $baseline, '--update-baseline');
    $run = report('one', $heat, '--round-off', '--baseline', $baseline);
    is($run->{err}, q{}, 'gives no warning');
    has_plots($run, qw(errors solution error-profile round-off modulus roots stability-map));
    is_well_formed($run);
    my $errors = read_file("$run->{folder}/plots/cases-heat-errors.svg");
    like($errors, qr/$_/x, "the errors are labelled $_") for 'l2:\ order\ 2[.]0', 'slope\ 2', 'baseline';
    like($run->{page}, qr/<math.*<mfrac>/x, 'the scheme is set as mathematics');
    unlike($run->{page}, qr/\ssrc=|<link|url[(]|\@import|href=["']http/x, 'the page fetches nothing');

    my %ids = map { $_ => 1 } $run->{page} =~ /\sid=["']([^"']+)/gx;
    my @lost = grep { /\A\#(.*)/x ? !$ids{$1} : !/\Adata:/x && !-f "$run->{folder}/$_" }
        $run->{page} =~ /href=["']([^"']+)/gx;
    is_deeply(\@lost, [], 'every link leads somewhere');

    unlink "$run->{folder}/plots/cases-heat-errors.svg";
    capture({ folder => "$run->{folder}/plots" }, 'gnuplot', 'cases-heat-errors.gp');
    like(read_file("$run->{folder}/plots/cases-heat-errors.svg"), qr/slope\ 2/x, 'a script draws its plot again');
};

subtest 'a second report in a folder' => sub {
    my $first = report('again', $heat);
    is(report('again', $heat)->{page}, $first->{page}, 'is the same as the first');
    my $edited = "plots/cases-heat-errors.gp";
    my %theirs = (
        $edited                      => "set title 'mine'\n" . read_file("$first->{folder}/$edited"),
        'plots/cases-heat-roots.svg' => '<svg/>',
        'plots/other.gp'             => 'plot x',
        'notes.txt'                  => 'notes',
    );
    write_file("again/$_", $theirs{$_}) for keys %theirs;
    has_plots(report('again', $heat), qw(errors-2 roots-2));
    my $last = report('again', write_file('cases/renamed.yaml', $HEAT));
    is(read_file("$last->{folder}/$_"), $theirs{$_}, "keeps $_") for sort keys %theirs;
    ok(-e "$last->{folder}/plots/cases-heat-errors.dat", 'keeps the data of an edited script');
    ok(!-e "$last->{folder}/plots/cases-heat-modulus.svg", 'removes its own stale plots');
};

subtest 'names with markup' => sub {
    my $name = q{<script>x</script> `touch ran` \"q\" 'q' ]]> &#x0; \\\\ \n!touch ran \u0007};
    write_file(q{odd/<i>`touch ran` 'a".yaml},
        $HEAT . qq{name: "$name"\nruns: [{name: "$name", expect: {order: 1}}, {name: b, expect: {skip: "$name"}}]\n});
    write_file('odd/0.yaml',   $HEAT);
    write_file('odd/bad.yaml', "<script>: 1\n");
    my $run = report('odd-report', scratch() . '/odd');
    unlike($run->{err},  qr/gnuplot/x,      'are drawn');
    unlike($run->{page}, qr/<script|<i>/x,  'open no tag');
    like($run->{page},   qr/&lt;script&gt;x/x, 'are shown');
    like($run->{page},   qr/>✗\ error<.*>✗\ fail<.*>○\ skip<.*>✓\ pass</sx, 'failures come first');
    my @ran;
    find(sub { push @ran, $File::Find::name if $_ eq 'ran' }, scratch());
    is_deeply(\@ran, [], 'run no command');
    is_well_formed($run);
};

subtest 'a steady case in 2-D' => sub {
    my $run = report('plane', write_file('plane.yaml', <<'YAML'));
equation: laplace
scheme: five-point
domain: {x: [0, 1], y: [0, 1]}
exact: exp(x)*sin(y)
refine: {cells: [4, 8, 16]}
runs:
  - {iteration: {method: gauss-seidel, tolerance: 1e-12}}
  - {iteration: {method: sor, tolerance: 1e-12}}
YAML
    has_plots($run, qw(error-map relaxation work));
    is_well_formed($run);
};

subtest 'Lax equivalence' => sub {
    my $run = report('lax', 'cases/lax-equivalence');
    has_plots($run, qw(lax-truncation-error lax-growth lax-error r-sweep courant-sweep two-equations phase
        modified-wave-number));
    like($run->{page}, qr/$_/x, "says $_") for 'r\ =\ 0[.]5</b>', 'ν\ =\ 1</b>', 'linear\ problems\ only';
    like($run->{page}, qr{<b>10\ of\ 10</b>\ converge.*<b>0\ of\ 10</b>}x,
        'the consistent and stable runs converge, and no others');
    is_well_formed($run);
    unlike(report('no-lax', $heat)->{page}, qr/<section\ id="lax/x, 'one case does not make the page');
};

done_testing();
