#!/bin/sh
# Checks what `make dist` made, away from the checkout.
set -eu
checkout=$PWD
version=$(./fovea --version)
away=$(mktemp -d)
trap 'rm -rf "$away"' EXIT
cd "$away"

fail() {
	echo "$*" >&2
	exit 1
}

# check_tree PREFIX LICENCES
check_tree() {
	for file in lib/libfovea_overlay.so include/fovea_overlay.h lib/udev/rules.d/70-fovea.rules \
		share/applications/fovea.desktop share/icons/hicolor/scalable/apps/fovea.svg \
		share/man/man1/fovea.1.gz share/doc/fovea/docs/installing.md; do
		[ -s "$1/$file" ] || fail "$1 lacks $file."
	done
	[ "$("$1/bin/fovea" --version)" = "$version" ] || fail "$1 does not hold $version."

	# The binaries themselves say which modules are in them.
	modules=$(go version -m "$1/bin/fovea" "$1/lib/libfovea_overlay.so" | awk '$1 == "dep" { print $2 }')
	[ -n "$modules" ] || fail "$1/bin/fovea names no module."
	for owner in $modules "The Fovea authors" "The Go Authors" Atkinson Bigelow Geelnard Khronos; do
		grep -qF "$owner" "$1/share/doc/fovea/$2" || fail "$1 lacks the licence of $owner."
	done

	"${CC:-cc}" -I"$1/include" -o user "$checkout/packaging/testdata/user.c" -L"$1/lib" -lfovea_overlay
	LD_LIBRARY_PATH=$1/lib ./user
}

mkdir archive
tar -xzf "$checkout"/dist/fovea-*-linux-*.tar.gz -C archive --strip-components=1
check_tree archive LICENCES.txt
env -i archive/bin/fovea demo --headless --data data
archive/bin/fovea inspect --json "$(find data -name '*.xdf' | head -n 1)" | grep -qF "\"${version#fovea }\"" ||
	fail "A recording does not name $version."

if command -v dpkg-deb >/dev/null; then
	dpkg-deb --extract "$checkout"/dist/fovea_*.deb package
	check_tree package/usr copyright
	for library in libc6 libgl1 libusb-1.0-0 libx11-6 libxrandr2; do
		dpkg-deb --field "$checkout"/dist/fovea_*.deb Depends | grep -qw -- "$library" ||
			fail "The package does not depend on $library."
	done
fi
echo "What is in dist/ is whole, and runs away from the checkout."
