#!/bin/sh
# Copies the manual, the examples and the licences into a folder.
set -eu
mkdir -p "$1/overlay/libfovea"
cp -R README.md LICENSE docs examples "$1"
cp overlay/libfovea/fovea_overlay.h "$1/overlay/libfovea" # the manual links to it
sh packaging/licences.sh >"$1/LICENCES.txt"
