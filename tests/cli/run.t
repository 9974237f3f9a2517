#!/usr/bin/perl

# The command `run`: finding cases, exit statuses, limits, threads and shards.

use strict;
use warnings;

use File::Path qw(make_path);
use Pdecheck   qw(capture pdecheck pdecheck_json program scratch write_file);
use Test::More;

sub heat {
    my ($name, $expect, $cells) = @_;
    $cells //= '8, 16, 32';
    return write_file($name, <<"YAML");
equation: heat
domain: {x: [0, 1], t: [0, 0.1]}
exact: exp(-pi^2*t)*sin(pi*x)
scheme: ftcs
refine: {cells: [$cells], dt: 0.4*dx^2}
expect: {$expect}
YAML
}

sub with_solver {
    my ($name, $command) = @_;
    return write_file($name, <<"YAML");
equation: u_xx = 0
domain: {x: [0, 1]}
exact: x
solver:
  command: $command
refine: {cells: [4, 8, 16]}
YAML
}

sub files_run {
    my @words = @_;
    return [map { $_->{file} =~ s{.*/}{}rx } @{ pdecheck_json('run', @words)->{json}{cases} }];
}

my $SCRATCH = scratch();
my $good    = heat('suite/b.yaml', 'order: 2');
my $failing = heat('suite/deep/er/c.yml', 'order: 3', '10, 20, 40, 80');
heat('suite/a.yaml', 'order: 3, todo: not yet');
heat('suite/skipped.yaml', 'order: 3, skip: too slow', '10, 1000000');
write_file($_, "no: case\n") for 'suite/notes.txt', 'suite/.hidden/d.yaml';
symlink q{..}, "$SCRATCH/suite/deep/loop" or BAIL_OUT("symlink: $!");
my @all = qw(a.yaml b.yaml c.yml skipped.yaml);

subtest 'finding cases' => sub {
    is_deeply files_run("$SCRATCH/suite"), \@all, 'folders are searched in order, without hidden files or loops';
    is_deeply files_run($good, "$SCRATCH/suite/../suite/b.yaml"), ['b.yaml'], 'a file is run once';
    make_path("$SCRATCH/empty");
    my $run = pdecheck('run', $good, "$SCRATCH/empty");
    is $run->{status}, 2, 'a folder without cases is an error';
    like $run->{err}, qr/empty:[ ]no[ ]case/x, 'that names it';
    is pdecheck({ folder => "$SCRATCH/empty" }, 'run')->{status}, 2, 'and so is nothing to run';
    heat('project/cases/e.yaml', 'order: 2');
    like pdecheck({ folder => "$SCRATCH/project" }, 'run')->{out}, qr/^ok[ ]1/mx, 'cases/ is the default';
};

subtest 'exit statuses' => sub {
    is pdecheck('run', $good, "$SCRATCH/suite/a.yaml", "$SCRATCH/suite/skipped.yaml")->{status}, 0,
        'todo and skip do not fail a run';
    my $run = pdecheck('run', $failing, $good);
    is $run->{status}, 1, 'a failed check does';
    like $run->{err}, qr/order[ ]3.*observed[ ]2/x, 'with its reason on standard error';
    unlike "$run->{out}$run->{err}", qr/[\e\r]/x, 'and no colour or progress in a file';
    $run = pdecheck('run', write_file('bad.yaml', "equation: [\n"), "$SCRATCH/absent.yaml", $good);
    is $run->{status}, 2, 'a bad file is bad input';
    like $run->{out}, qr/^not[ ]ok[ ]1.*^not[ ]ok[ ]2.*^ok[ ]3/msx, 'and the others still run';
    is pdecheck({ folder => $SCRATCH }, 'run', $good, split q{ })->{status}, 2, "$_ is refused"
        for '-j 0', '--shard 0/2', '--shard 3/2', '--shard 1', '--update-baseline', '--report bad.yaml';
};

subtest 'limits' => sub {
    my $huge = heat('huge.yaml', 'order: 2, todo: a limit is no failure to excuse', '10, 20, 10000000');
    my $run  = capture('sh', '-c', 'ulimit -t 2; exec "$@"', 'sh', program(), 'run', $huge);
    is $run->{status}, 2, 'too much work is refused at once';
    like $run->{err}, qr/huge[.]yaml:5:.*work[ ]limit.*--max-work/x, 'with its place, the limit and the flag';
    like pdecheck('run', $good, '--max-memory', '100')->{err}, qr/memory[ ]limit.*--max-memory/x, 'likewise memory';
    is pdecheck('run', $good, '--max-work', '1000')->{status}, 2, 'the flag moves the limit';
    $run = pdecheck('run', with_solver('starts.yaml', 'touch started'), '--no-exec');
    ok $run->{status} == 2 && !-e "$SCRATCH/started", '--no-exec starts nothing';
};

subtest 'threads and shards' => sub {
    with_solver('more/fails.yaml', 'sh -c "echo level {level} gave up >&2; exit 3"');
    my @words = ('run', "$SCRATCH/suite", "$SCRATCH/more", "$SCRATCH/bad.yaml", '--format', 'json');
    is_deeply pdecheck(@words, '-j', $_), pdecheck(@words), "-j $_ gives the output of -j 1" for 2, 7;
    is_deeply [sort map { @{ files_run("$SCRATCH/suite", '--shard', "$_/3") } } 1 .. 3], \@all,
        'shards hold each case once';
    is pdecheck('run', $good, '--shard', '2/2')->{status}, 0, 'a shard may be empty';
};

# The shell notes its process number and becomes pdecheck, so that the solver can interrupt just that.
subtest 'Ctrl-C' => sub {
    my $interrupts = with_solver('interrupts.yaml', 'sh -c "kill -INT $(cat pid); sleep 30"');
    my $long       = heat('long.yaml', 'order: 2', '2000, 4000, 5000');
    my $baseline   = "$SCRATCH/interrupted.baseline";
    my @words      = (program(), 'run', $interrupts, $long, '--baseline', $baseline, '--update-baseline');
    my $run        = capture({ folder => $SCRATCH }, 'sh', '-c', 'echo $$ > pid; exec "$@"', 'sh', @words);
    is_deeply [@{$run}{qw(status out err)}], [130, q{}, "pdecheck: interrupted\n"], 'ends the run with no verdict';
    ok !-e $baseline, 'and writes no baseline';
};

done_testing;
