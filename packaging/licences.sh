#!/bin/sh
# Prints the licences of everything that is in the program and the library, for the system that GOOS
# names. It fails on a module that has none.
set -eu
cd "$(dirname "$0")/.."
go=${GO:-go}

heading() { printf '\n\n======== %s ========\n\n' "$1"; }
show() {
	heading "$1"
	cat "$2"
}
folder_of() { "$go" list -m -f '{{.Dir}}' "$1"; }

echo "Fovea's licence comes first. Those of the work that it contains follow."
show Fovea LICENSE
find assets internal -name '*.LICENSE' | sort | while read -r file; do show "Fovea: $file" "$file"; done

# Some systems' packages of Go move its licence away. Its own modules carry the same text.
licence=$("$go" env GOROOT)/LICENSE
[ -e "$licence" ] || licence=$(folder_of golang.org/x/sys)/LICENSE
show "Go's runtime and standard library, $("$go" env GOVERSION)" "$licence"

modules=$("$go" list -buildvcs=false -deps \
	-f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}} {{.Dir}}{{end}}{{end}}' . ./overlay/libfovea)
printf '%s\n' "$modules" | sort -u | while read -r module version folder; do
	# This finds those of bundled C code too. A font's is in the README beside it.
	files=$(cd "$folder" && find . -name testdata -prune -o -type f ! -name '*.go' \( \
		-iname '*licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' -o -name PATENTS -o \
		-path '*/ttfs/README' \) -print | sort)
	if [ -z "$files" ]; then
		echo "$module has no licence file, so it cannot be passed on." >&2
		exit 1
	fi
	printf '%s\n' "$files" | while read -r file; do show "$module $version: ${file#./}" "$folder/$file"; done
done

# The OpenGL bindings carry Khronos's notices only in their source.
bindings=$(folder_of github.com/go-gl/gl)/v3.3-core/gl
heading "The OpenGL bindings"
awk '/Copyright/ { on = 1 } on && !NF { exit } on' "$bindings/package.go"
awk '/Copyright/ { on = 1 } on && /^\*\// { exit } on' "$bindings/KHR/khrplatform.h"

if [ "$("$go" env GOOS)" = windows ]; then
	show "The MinGW-w64 runtime" "${MINGW_LICENCE:-/usr/share/doc/mingw-w64-common/copyright}"
fi
