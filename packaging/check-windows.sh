#!/bin/sh
# Tries what `make windows` made under Wine, away from the checkout. The environment is make's for
# cross-compiling.
set -eu
checkout=$PWD
away=$(mktemp -d)
export WINEPREFIX="$away/wine" WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe="
unset DISPLAY WAYLAND_DISPLAY
trap 'wineserver --kill || true; rm -rf "$away"' EXIT

fail() {
	echo "$*" >&2
	exit 1
}
fovea() {
	printf 'fovea %s\n' "$*" >&2
	wine fovea.exe "$@"
}

"${GO:-go}" test -c -o "$away/monotonic.exe" ./internal/monotonic
"${GO:-go}" test -c -o "$away/inject.exe" ./internal/inject
cd "$away"
unzip -qj "$checkout"/dist/fovea-*-windows-*.zip '*.exe' '*.dll' '*-amd64/LICENCES.txt'
wine wineboot --init
random="$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll"
[ -e "$random" ] || "$CC" -shared -o "$random" "$checkout/packaging/testdata/bcryptprimitives.c" -ladvapi32

wine monotonic.exe
# Wine must start anew to find the display, and to lose it again.
wineserver --wait
FOVEA_PRIVATE_DESKTOP=1 xvfb-run -a sh -c 'wine inject.exe -test.timeout 2m && wineserver --wait'
"$CC" -I"$checkout/overlay/libfovea" -o user.exe "$checkout/packaging/testdata/user.c" fovea_overlay.dll
wine user.exe

fovea --version
fovea demo --headless

data='C:\Messung ü'
mkdir "$WINEPREFIX/drive_c/Messung ü"
fovea simulate --source sim:strong --protocol calibrate --out "$data\\calibration.xdf"
fovea simulate --source sim:strong --protocol evaluate --trials 4 --out "$data\\evaluation.xdf"
fovea train "$data\\calibration.xdf" --out model.json
fovea train "$data\\calibration.xdf" --out model.json # over the first
fovea decode "$data\\evaluation.xdf" --model model.json --mode select >decisions
[ "$(tail -n +2 decisions | cut -f 2 | sort | xargs)" = "backward forward left right" ] ||
	fail "The decisions are wrong: $(cat decisions)"
fovea report "$data\\calibration.xdf" "$data\\evaluation.xdf" --out report.html
grep -q "Fovea report" report.html

# CON is a device on Windows, and a likely code for a control.
fovea run --source "replay:$data\\evaluation.xdf" --model model.json --protocol free --seconds 5 \
	--headless --participant CON --data "$data"
ls "$WINEPREFIX/drive_c/Messung ü"/CON_*/*.xdf

wine fovea.exe record --source gusbamp --out never.xdf 2>&1 | grep "Lab Streaming Layer connector"

fovea run --source sim --headless --data "$data" --seconds 120 >address &
while [ ! -s address ] && kill -0 $! 2>/dev/null; do sleep 1; done
page=$(tr -d '\r' <address)
curl -fsS "$page" | grep -q "<title>"
curl -fsS -o /dev/null -w '%{content_type}' "${page}main.js" | grep -q javascript
curl -fsS -H "Content-Type: application/json" -d '{"do":"quit"}' "${page}api/order"
wait $!

echo "The zip in dist/ runs under $(wine --version)."
