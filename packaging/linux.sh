#!/bin/sh
# Packs what `make build overlay` made into an archive and a Debian package. Both hold the same tree.
set -eu
umask 022
soname=$1
commit=$(./fovea --version | cut -d ' ' -f 2)
name=fovea-$commit-linux-$("${GO:-go}" env GOARCH)
seconds=$(git log -1 --format=%ct 2>/dev/null || date +%s)
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

tree=$stage/$name
install -D -s fovea "$tree/bin/fovea"
install -D -s -m 644 build/libfovea_overlay.so "$tree/lib/$soname"
ln -s "$soname" "$tree/lib/libfovea_overlay.so"
install -D -m 644 -t "$tree/include" overlay/libfovea/fovea_overlay.h
install -D -m 644 -t "$tree/lib/udev/rules.d" packaging/70-fovea.rules
install -D -m 644 -t "$tree/share/applications" packaging/fovea.desktop
install -D -m 644 assets/operator/icon.svg "$tree/share/icons/hicolor/scalable/apps/fovea.svg"
install -D -m 644 -t "$tree/share/man/man1" packaging/fovea.1
gzip -9n "$tree/share/man/man1/fovea.1"
sh packaging/documents.sh "$tree/share/doc/fovea"
chmod -R u=rwX,go=rX "$tree"

mkdir -p dist
rm -f dist/fovea-*-linux-*.tar.gz dist/fovea_*.deb
tar -czf "dist/$name.tar.gz" --sort=name --owner=0 --group=0 --mtime="@$seconds" -C "$stage" "$name"
echo "dist/$name.tar.gz"

if ! command -v dpkg-deb >/dev/null; then
	echo "There is no dpkg-deb here, so no Debian package is made." >&2
	exit 0
fi

# A later commit sorts later, and a first numbered release after them all.
version=0~$(date -u -d "@$seconds" +%Y%m%d.%H%M%S)+$(echo "$commit" | tr - .)
architecture=$(dpkg --print-architecture)
maintainer=${MAINTAINER:-The Fovea authors <fovea@example.invalid>}
root=$stage/debian/fovea
documents=$root/usr/share/doc/fovea
mkdir -p "$root/DEBIAN"
mv "$tree" "$root/usr"
mv "$documents/LICENCES.txt" "$documents/copyright"
printf 'fovea (%s) unstable; urgency=medium\n\n  * Built from commit %s.\n\n -- %s  %s\n' \
	"$version" "$commit" "$maintainer" "$(date -uR -d "@$seconds")" | gzip -9n >"$documents/changelog.gz"
echo "libfovea_overlay ${soname##*.} fovea (>= $version)" >"$root/DEBIAN/shlibs"
echo "activate-noawait ldconfig" >"$root/DEBIAN/triggers"
(cd "$root" && find usr -type f -exec md5sum {} + | sort -k 2 >DEBIAN/md5sums)

# dpkg-shlibdeps works only in what looks like a source package.
echo "Source: fovea" >"$stage/debian/control"
linked=$(cd "$stage" && dpkg-shlibdeps -O "$root/usr/bin/fovea" "$root/usr/lib/$soname")
sed -e '/^#/d' -e "s#@VERSION@#$version#; s#@ARCHITECTURE@#$architecture#; s#@MAINTAINER@#$maintainer#" \
	-e "s#@SIZE@#$(du -sk "$root/usr" | cut -f 1)#; s#@LINKED@#${linked#*=}#" \
	packaging/control >"$root/DEBIAN/control"

package=dist/fovea_${version}_$architecture.deb
SOURCE_DATE_EPOCH=$seconds dpkg-deb --root-owner-group -Zgzip -z6 --build "$root" "$package" >/dev/null
echo "$package"
