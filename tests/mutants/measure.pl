#!/usr/bin/env perl

# measure.pl BUILD [--verbose]: how many seeded faults fail, how many get the right cause, and how many of
# their sound twins raise an alarm. Exits with 1 if a target is missed.
#
# A run is named "CAUSE: what was done". CAUSE is the finding that the fault should get, "none" for a fault
# that no finding describes, or "sound". A cause is right if it is found, and nothing that is not true with it.

use strict;
use warnings;

use Cwd            qw(abs_path);
use File::Basename qw(dirname);
use JSON::PP       qw(decode_json);

my $RIGHT_SHARE = 0.9;
my %ALSO_TRUE   = (
    'source-time' => ['time-order'],
    'start-up'    => ['time-order'],
    'ringing'     => [qw(time-order non-smooth)],
);

my ($build, $verbose) = @ARGV;
$build = abs_path($build // 'build');
local $ENV{PATH} = "$build/mutants:$ENV{PATH}";
open my $stderr, q{>&}, \*STDERR or die "$!\n";
open STDERR, q{>}, q{/dev/null} or die "$!\n";    # the reasons of failures that are meant
open my $output, q{-|}, "$build/pdecheck", 'run', dirname(__FILE__), qw(-j 2 --format json) or die "$!\n";
open STDERR, q{>&}, $stderr or exit 2;
close $stderr or die "$!\n";
my $cases = decode_json(do { local $/ = undef; <$output> })->{cases};
close $output or $! == 0 or die "$!\n";

my %count = map { $_ => 0 } qw(faults failed right sound alarms);
for my $case (@{$cases}) {
    my ($cause) = $case->{name} =~ /:[ ]([\w-]+):/x or die "$case->{name} did not load, or names no cause\n";
    my @found   = map  { $_->{id} } @{ $case->{findings} };
    my %allowed = map  { $_ => 1 } $cause, @{ $ALSO_TRUE{$cause} // [] };
    my $right   = !grep({ !$allowed{$_} } @found) && ($cause =~ /^(?:none|sound)$/x || grep { $_ eq $cause } @found);
    my $failed  = !$case->{ok} && @{ $case->{checks} } > 0;
    if ($cause eq 'sound') {
        $count{sound}++;
        $right &&= $case->{ok};
        $count{alarms}++ if !$right;
    }
    else {
        $count{faults}++;
        $count{failed}++ if $failed;
        $right &&= $failed;
        $count{right}++ if $right;
    }
    printf "%-5s %s: %s (%s)\n", $right ? 'right' : 'WRONG', $case->{name}, $case->{ok} ? 'passes' : 'fails',
        join(', ', @found) || 'no finding'
        if $verbose || !$right;
}

print "$count{failed} of $count{faults} seeded faults fail\n";
printf "%d of %d get the right cause (%.0f%%)\n", $count{right}, $count{faults}, 100 * $count{right} / $count{faults};
print "$count{alarms} of $count{sound} sound twins raise an alarm\n";
exit($count{failed} == $count{faults} && $count{right} >= $RIGHT_SHARE * $count{faults} && !$count{alarms} ? 0 : 1);
