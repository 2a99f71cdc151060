#!/bin/sh
# Packs what `make windows` built from a commit into a zip.
set -eu
name=fovea-$1-windows-amd64
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

sh packaging/documents.sh "$stage/$name"
cp build/windows/fovea.exe build/windows/fovea_overlay.dll overlay/libfovea/fovea_overlay.h "$stage/$name"
(cd "$stage" && zip -qrX "$name.zip" "$name")
mkdir -p dist
rm -f dist/fovea-*-windows-*.zip
mv "$stage/$name.zip" dist
echo "dist/$name.zip"
