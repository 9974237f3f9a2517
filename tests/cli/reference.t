#!/usr/bin/perl

# No error in cases/ has grown since reference/cases.baseline was written. `make baseline` writes it anew.

use strict;
use warnings;

use Pdecheck qw(pdecheck);
use Test::More;

my $run = pdecheck('run', 'cases', '-j', 2, '--baseline', 'reference/cases.baseline');
is $run->{status}, 0, 'cases/ holds against the baseline' or diag $run->{err};
unlike $run->{err}, qr/is[ ]missing/x, 'which has no case that is gone';

done_testing;
