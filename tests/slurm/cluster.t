#!/usr/bin/perl
# --launcher and --shard on a real Slurm. `make slurm` starts one, and runs this.
use strict;
use warnings;

use JSON::PP qw(decode_json);
use Test::More;
use Time::HiRes qw(sleep);

use Pdecheck qw(program scratch write_file read_file capture pdecheck_json run_case);

sub case_for {
    my ($command, $more) = @_;
    return <<"YAML";
equation: u_xx = 2
domain: {x: [0, 1]}
solver: {command: "$command", $more}
refine: {cells: [10, 20, 40]}
exact: x^2
expect: {order: 2}
YAML
}

write_file('solver.sh', <<'SH');
echo "$SLURM_JOB_ID" >>jobs
awk -v n="$1" 'BEGIN { for (j = 0; j <= n; j++) printf "%.17g %.17g\n", j/n, (j/n)^2 + 1/n^2 }'
SH

sub queue_empties {
    for (1 .. 100) {
        return 1 if capture('squeue', '--noheader')->{out} eq q{};
        sleep 0.2;
    }
    return 0;
}

my @srun = ('--launcher', 'srun --ntasks=1');

my $run = run_case(case_for('sh solver.sh {cells}', q{}), @srun, '-j', 2);
is $run->{status}, 0, 'a solver passes through srun';
my %jobs = map { $_ => 1 } read_file(scratch() . '/jobs') =~ /(\d+)/gx;
is scalar keys %jobs, 3, 'each level was a job of its own';

is pdecheck_json('run', $_, @srun)->{case}{outcome}, 'converges', "$_ converges through srun"
    for 'cases/solvers/c-advection.yaml', 'cases/solvers/fortran-heat.yaml';

$run = run_case(case_for(q{sh -c 'echo no mesh >&2; exit 3'}, q{}), @srun);
is $run->{status}, 1, 'a crash in a job is a failed check';
like $run->{err}, qr/status[ ]3.*ended[ ]with.*no[ ]mesh/sx, 'with its status and its words';

$run = run_case(case_for('sleep 600', 'timeout: 3'), @srun);
like $run->{err}, qr/timed[ ]out/x, 'a job that hangs times out';
ok queue_empties(), 'and is cancelled';

my @names = map {"case$_"} 1 .. 5;
write_file("suite/$_.yaml", "name: $_\n" . case_for('sh ../solver.sh {cells}', q{})) for @names;
write_file('array.sh', <<'SH');
#!/bin/sh
#SBATCH --array=1-3
"$1" run suite --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT" --launcher srun \
    --format json >"shard-$SLURM_ARRAY_TASK_ID.json"
SH
is capture({ folder => scratch() }, 'sbatch', '--wait', 'array.sh', program())->{status}, 0, 'an array runs';
my @cases = map { @{ decode_json(read_file(scratch() . "/shard-$_.json"))->{cases} } } 1 .. 3;
is_deeply [ sort map { $_->{name} } grep { $_->{ok} } @cases ], \@names, 'its shards pass each case once';

done_testing;
