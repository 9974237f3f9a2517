#!/usr/bin/env perl

# What `run` prints, read by the programs that it is printed for.

use strict;
use warnings;
use utf8;

use Encode qw(decode);
use JSON::PP ();
use Pdecheck qw(program scratch write_file capture pdecheck pdecheck_json near have);
use TAP::Parser;
use Test::More;

my $NAME = qq{<b>"q" `ls` ]]> & \\ # TODO | α\nok 99 - forged};

my $HEAT = <<'YAML';
equation: heat
scheme: ftcs
domain: {x: [0, 1], t: [0, 0.1]}
exact: exp(-4*t)*sin(2*x + 1)
refine: {cells: [10, 20, 40], dt: 0.4*dx^2}
YAML

write_file('suite/a.yaml', $HEAT . <<'YAML');
name: heat
runs:
  - {name: right, expect: {order: 2}}
  - {name: announced, expect: {order: 3, todo: some day}}
  - {name: left out, expect: {skip: not today}}
  - {name: blows up, refine: {dt: dx^2}, expect: {outcome: diverges}}
YAML
my $failing = write_file('suite/b.yaml',
    $HEAT . "expect: {order: 1}\nname: " . JSON::PP->new->utf8->allow_nonref->encode($NAME) . "\n");
write_file('suite/c.yaml', "equation: heat\nshceme: ftcs\n");
my $suite = scratch() . '/suite';

subtest 'TAP' => sub {
    my $run    = pdecheck('run', $suite);
    my $parser = TAP::Parser->new({ tap => $run->{out} });
    my @blocks;
    while (my $line = $parser->next) {
        push @blocks, $line->data if $line->is_yaml;
    }
    is($run->{status},   2,  'a bad file among many gives status 2');
    is($parser->version, 13, 'is version 13');
    is_deeply([ $parser->parse_errors ], [],       'parses');
    is_deeply([ $parser->failed ],       [ 5, 6 ], 'no name turns a failure into a pass');
    is_deeply([ $parser->todo ],         [2],      'has the todo');
    is_deeply([ $parser->skipped ],      [3],      'has the skip');
    like($blocks[1]{message}, qr/order\ 1/x, 'a failure has its reason in a block');
    unlike($run->{out}, qr/\e/x, 'has no colour in a pipe');

    my ($table) = $run->{out} =~ /^(\#\ cells.*\n(?:\#\ +\d.*\n){3})/mx;
    like($table, qr/cells\ +dx\ +dt\ +r\ +l1\ error\ +order/x, 'the table names its columns');
    my %widths = map { length() => 1 } split /\n/x, $table;
    is(scalar keys %widths, 1, 'and they are aligned');
};

subtest 'prove' => sub {
    my @found = sort map { s{^t/}{cases/}rx } split /\n/x, capture('prove', '--dry')->{out};
    is_deeply \@found, [sort split /\n/x, capture(qw(find cases -name *.yaml))->{out}], 'alone, it finds all of cases/';
    my @prove = ('prove', '--norc', '--exec', program() . ' run');
    is(capture(@prove, "$suite/a.yaml")->{status}, 0, 'passes a file with a todo and a skip');
    my $run = capture(@prove, $failing);
    is($run->{status}, 1, 'fails a wrong order');
    like($run->{err}, qr/order\ 1\ in\ l2.*2[.]0/x, 'and shows why, without -v');
    unlike($run->{out}, qr/Parse\ error/x, 'with no parse error');
};

subtest 'JSON' => sub {
    my $json = pdecheck_json('run', $suite)->{json};
    my ($right, undef, undef, $blown, $wrong, $bad) = @{ $json->{cases} };
    is($json->{format}, 1, 'has its format');
    ok(!$json->{ok} && $right->{ok} && !$wrong->{ok} && !$bad->{ok}, 'has the verdicts');
    is($wrong->{name},       $NAME, 'keeps a name as it is');
    is($bad->{error}{line},  2,     'places an error');
    is($blown->{outcome}, 'diverges', 'holds a run that blew up');
    my %level = %{ $right->{levels}[0] };
    is_deeply([ @level{qw(cells dx steps t iterations)} ], [ 10, 0.1, 25, 0.1, undef ], 'describes a level');
    near($right->{analysis}{dt_limit}, 0.5 / 40**2, 1e-6, 'has the limit r = 1/2');

    for my $keys (
        [ $right, qw(name file ok outcome order levels analysis findings checks) ],
        [ $right->{analysis}, qw(consistent predicted_order stable dt_limit unconditional ppw modified) ],
        [ $right->{checks}[0], qw(name ok) ],
        [ $level{error}, qw(l1 l2 linf) ],
        )
    {
        my ($object, @wanted) = @{$keys};
        is_deeply([ grep { !exists $object->{$_} } @wanted ], [], "has @wanted");
    }
};

subtest 'JUnit' => sub {
    plan skip_all => 'xmllint is not installed' if !have('xmllint');
    my $file  = write_file('junit.xml', pdecheck('run', $suite, '--format', 'junit')->{out});
    my $query = sub { decode('UTF-8', capture('xmllint', '--xpath', shift, $file)->{out}) =~ s/\n\z//rx };
    is(capture('xmllint', '--noout', $file)->{err}, q{}, 'is well formed');
    my %counts = (tests => [ 'testcase', 6 ], failures => [ 'failure', 1 ], errors => [ 'error', 1 ],
        skipped => [ 'skipped', 2 ]);
    for my $attribute (sort keys %counts) {
        my ($element, $count) = @{ $counts{$attribute} };
        is($query->("concat(sum(//testsuite/\@$attribute), ' ', count(//$element))"), "$count $count",
            "counts its $attribute");
    }
    is($query->('string(//testcase[failure]/@name)'), $NAME, 'keeps a name as it is');
    like($query->('string(//failure/@message)'), qr/order\ 1/x, 'gives the reason');
};

subtest 'tables' => sub {
    my %out = map { $_ => pdecheck('run', $failing, '--format', $_)->{out} } qw(markdown latex csv);
    is(scalar(() = $out{markdown} =~ /^[|].*[|]$/gmx), 5, 'Markdown has a heading, a rule and three levels');
    unlike($out{markdown}, qr/<b>|[^\\]`/x, 'and no markup from a name');
    like($out{latex}, qr/\\begin\{tabular\}.*\\times10\^\{-\d\}.*\\end\{tabular\}/sx, 'LaTeX sets powers of ten');
    unlike($out{latex}, qr/[^\\]\#/x, 'and no parameter sign from a name');
    my ($head, @rows) = split /\n/x, $out{csv};
    is(scalar @rows, 3, 'CSV has a row for each level');
    like($head, qr/order_l2,order_linf,change_l1,change_l2,change_linf\z/x, 'under a heading');
    near((split /,/x, $rows[-1])[-2], 2, 0.01, 'and the order in its column');
};

done_testing();
