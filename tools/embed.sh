#!/bin/sh
# Print a C file that holds the given files, as input/library_files.h declares them.
set -eu

echo '#include "input/library_files.h"'
index=0
for file in "$@"; do
    echo "static const unsigned char file${index}[] = {"
    od -An -v -tu1 "$file" | sed 's/[0-9][0-9]*/&,/g'
    echo '0};'
    index=$((index + 1))
done

echo 'const struct source library_files[] = {'
index=0
for file in "$@"; do
    echo "{\"$file\", (const char *)file$index, sizeof file$index - 1},"
    index=$((index + 1))
done
echo '{NULL, NULL, 0}};'
