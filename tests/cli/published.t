#!/usr/bin/env perl
# The tables under reference/published, through `run` and through `solve`.

use strict;
use warnings;

use Pdecheck qw(pdecheck read_file write_file);
use Test::More;

my $FOLDER = 'reference/published';

# Rows of CSV as hashes, by the header's names.
sub csv_rows {
    my ($text) = @_;
    my ($header, @lines) = grep { /,/x } split /\r?\n/x, $text;
    my @names = split /,/x, $header;
    my @rows;
    for my $line (@lines) {
        my %row;
        @row{@names} = split /,/x, $line;
        push @rows, \%row;
    }
    return @rows;
}

sub published_values {
    my ($file) = @_;
    return map { +{/(\w+): [ ] ([-\d.e]+)/gx} } grep { /tolerance:/x } split /\n/x, read_file("$FOLDER/$file");
}

# Whether `solve` prints each wanted u in the given column, in one of the file's runs.
sub solve_prints {
    my ($file, $column, @wanted) = @_;
    my %times = map { $_->{t} => 1 } @wanted;
    my @solve = ('solve', "$FOLDER/$file", qw(--cells 10 --format csv --at), join q{,}, sort keys %times);
    my @runs  = read_file("$FOLDER/$file") =~ /^ [ ]+ - [ ] name: [ ] ([^\n]+)/gmx;
    my @rows  = map { csv_rows($_->{out}) } @runs ? map { pdecheck(@solve, '--run', $_) } @runs : pdecheck(@solve);
    for my $value (@wanted) {
        my @here = grep { abs($_->{t} - $value->{t}) + abs($_->{x} - $value->{x}) < 1e-12 } @rows;
        ok(scalar(grep { abs($_->{$column} - $value->{u}) <= ($value->{tolerance} // 5e-6) } @here),
            "$file: $column = $value->{u} at x = $value->{x}, t = $value->{t}");
    }
    return;
}

my %count = ('triangle.yaml' => 40, 'triangle-unstable.yaml' => 20, 'burden-faires.yaml' => 3);
for my $file (sort keys %count) {
    is(pdecheck('run', "$FOLDER/$file")->{status}, 0, "$file passes");
    is(scalar(published_values($file)), $count{$file}, "$file holds its whole table");
    solve_prints($file, 'u', published_values($file));
}
solve_prints('triangle.yaml', 'exact', csv_rows(read_file("$FOLDER/triangle-exact.csv")));
solve_prints('burden-faires.yaml', 'exact', { t => 0.5, x => 0.5, u => 0.00719188, tolerance => 5e-9 });

my $misprint = read_file("$FOLDER/triangle.yaml") =~ s/0[.]68915/0.68917/rx;
is(pdecheck('run', write_file('misprint.yaml', $misprint))->{status}, 1, 'a wrong last digit fails');

done_testing;
