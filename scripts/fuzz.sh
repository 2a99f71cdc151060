#!/bin/sh
# Usage: fuzz.sh TIME PACKAGE...
# Go fuzzes one target at a time, so this runs them in turn, and goes on after a failure.
set -eu
go=${GO:-go}
time=$1
shift

failed=
packages=$("$go" list "$@")
for package in $packages; do
	folder=$("$go" list -f '{{.Dir}}' "$package")
	for target in $(sed -n 's/^func \(Fuzz[A-Za-z0-9_]*\)(.*/\1/p' "$folder"/*.go); do
		echo "$package: $target"
		"$go" test -run '^$' -fuzz "^$target\$" -fuzztime "$time" -fuzzminimizetime 100x "$package" ||
			failed="$failed $target"
	done
done
if [ -n "$failed" ]; then
	echo "These failed:$failed. Each input is now under testdata/fuzz: keep it as a seed." >&2
	exit 1
fi
