#!/usr/bin/env perl

# The examples of the README and the manual are run, and their links lead somewhere.
# docs/development.md gives the rules.
use strict;
use warnings;

use File::Basename qw(basename dirname);
use Pdecheck       qw(build_folder capture pdecheck read_file write_file);
use Test::More;

local $ENV{PATH} = build_folder() . ":$ENV{PATH}";

sub shows {
    my ($output, @wanted) = @_;
    my $from = 0;
    for my $line (grep { $_ ne '...' && /\S/x } @wanted) {
        $from = index $output, $line, $from;
        return diag("lacks: $line") && 0 if $from < 0;
        $from += length $line;
    }
    return 1;
}

sub run_console {
    my ($page, $folder, $text) = @_;
    $text =~ s/\\\n//gx;
    for my $example (grep { length } split /^\$[ ]/mx, $text) {
        my ($command, @wanted) = split /\n/x, $example;
        my ($status) = $command =~ /\#[ ]exit[ ](\d+)$/x;
        my $run      = capture({ folder => $folder }, 'sh', '-c', "exec 2>&1; $command");
        ok($run->{status} == ($status // 0) && shows($run->{out}, @wanted), "$page: " . $command =~ s/\#.*//rx)
            or diag("status $run->{status}:\n$run->{out}");
    }
    return;
}

sub run_examples {
    my ($page, $text) = @_;
    my $name   = basename($page, '.md');
    my $folder = dirname(write_file("$name/.keep", q{}));
    capture('cp', '-R', qw(cases examples include reference), $folder);
    while ($text =~ /^```(\w*)(?:[ ]title=(\S+))?\n(.*?)^```$/gmsx) {
        my ($language, $title, $body) = ($1, $2, $3);
        if ($title) {
            write_file("$name/$title", $body);
        }
        elsif ($language eq 'yaml' && $body =~ /^equation:/mx) {
            my $run = pdecheck('run', write_file("$name/example.yaml", $body));
            is($run->{status}, 0, "$page: the case at byte " . pos $text) or diag($run->{err});
        }
        elsif ($language eq 'console') {
            run_console($page, $folder, $body);
        }
    }
    return;
}

sub anchors {
    my ($text) = @_;
    $text =~ s/^```.*?^```$//gmsx;
    return map { lc(s/[^\w -]//grx) =~ tr/ /-/r } $text =~ /^\#+[ ](.*)$/gmx;
}

sub check_links {
    my ($page, $text) = @_;
    $text =~ s/^```.*?^```$|`[^`\n]*`//gmsx;
    my @broken;
    for my $link (grep { !/^https?:/x } $text =~ /\]\(([^)\s]+)\)/gx) {
        my ($file, $anchor) = split /\#/x, $link;
        my $path = length $file ? dirname($page) . "/$file" : $page;
        push @broken, $link if !-e $path || ($anchor && !grep { $_ eq $anchor } anchors(read_file($path)));
    }
    return is("@broken", q{}, "$page: its links lead somewhere");
}

my $readme = read_file('README.md');
for my $page ('README.md', glob 'docs/*.md') {
    my $text = read_file($page);
    run_examples($page, $text);
    check_links($page, $text);
    like($readme, qr/\(\Q$page\E\)/x, "the README lists $page") if $page ne 'README.md';
}

my $commands = read_file('docs/commands.md');
like($commands, qr/`\Q$_\E[` ]/x, "commands.md describes $_") for pdecheck(qw(run --help))->{out} =~ /^[ ]{2}(-[-\w]+)/gmx;

done_testing();
