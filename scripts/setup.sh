#!/bin/sh
# Installs the system packages that are missing to build Fovea, to run its tests, to test or lint
# the operator's page, to test and measure it against other programs, or to package it.
# It looks for the files themselves, so a system that has them all is left alone, whatever it is.
set -eu

say() { printf '%s\n' "$*" >&2; }

has_program() { command -v "$1" >/dev/null 2>&1; }

has_header() {
	[ -e "/usr/include/$1" ] || printf '#include <%s>\n' "$1" | "${CC:-cc}" -E - >/dev/null 2>&1
}

has_library() {
	for file in /usr/lib*/"$1" /usr/lib/*/"$1"; do
		[ -e "$file" ] && return 0
	done
	return 1
}

has_font() { find /usr/share/fonts -name "$1" 2>/dev/null | grep -q .; }

# Debian ships Python's venv module without the part that installs pip.
has_venv() { python3 -c 'import ensurepip, venv' >/dev/null 2>&1; }

has_chromium() {
	has_program chromium || has_program chromium-browser || has_program google-chrome
}

# need PACKAGE CHECK... notes a package, by its Debian name, unless the check passes.
need() {
	package=$1
	shift
	"$@" || missing="$missing $package"
}

find_missing() {
	missing=
	case $1 in
	browser)
		need chromium has_chromium
		return 0
		;;
	lint-page)
		need nodejs has_program node
		need npm has_program npm
		return 0
		;;
	dist)
		need binutils has_program strip
		! has_program dpkg-deb || need dpkg-dev has_program dpkg-shlibdeps
		return 0
		;;
	windows)
		need gcc-mingw-w64-x86-64-win32 has_program "${MINGW:-x86_64-w64-mingw32-gcc}"
		need zip has_program zip
		return 0
		;;
	wine)
		need "wine wine64" has_program wine
		need "xvfb xauth" has_program xvfb-run
		need curl has_program curl
		need iproute2 has_program ip
		need unzip has_program unzip
		return 0
		;;
	peer)
		need python3-venv has_venv
		return 0
		;;
	esac

	need gcc has_program "${CC:-cc}"
	[ "$1" != test ] || need ffmpeg has_program ffmpeg
	[ "$(uname -s)" = Linux ] || return 0

	need libc6-dev has_header stdio.h
	need pkg-config has_program pkg-config
	need libgl-dev has_header GL/glx.h
	need libx11-dev has_header X11/Xlib.h
	need libxcursor-dev has_header X11/Xcursor/Xcursor.h
	need libxext-dev has_header X11/extensions/shape.h
	need libxi-dev has_header X11/extensions/XInput2.h
	need libxinerama-dev has_header X11/extensions/Xinerama.h
	need libxrandr-dev has_header X11/extensions/Xrandr.h
	need libxxf86vm-dev has_header X11/extensions/xf86vmode.h
	need libusb-1.0-0-dev pkg-config --exists libusb-1.0 2>/dev/null
	if [ "$1" = interop ]; then
		need iproute2 has_program ip
		need python3-venv has_venv
	fi
	if [ "$1" = recording ]; then
		need ffmpeg has_program ffmpeg
		need xvfb has_program xvfb-run
		need xauth has_program xauth
		need libgl1-mesa-dri has_library dri/swrast_dri.so
	fi
	[ "$1" = test ] || return 0

	need espeak-ng has_program espeak-ng
	need librsvg2-bin has_program rsvg-convert
	need fonts-dejavu-core has_font DejaVuSans.ttf
	need fonts-lohit-deva has_font Lohit-Devanagari.ttf
	need fonts-vlgothic has_font VL-Gothic-Regular.ttf
	need fonts-wqy-microhei has_font wqy-microhei.ttc
	need umockdev has_program umockdev-run
	need xvfb has_program Xvfb
	need xauth has_program xauth
	need xserver-xorg-video-dummy has_library modules/drivers/dummy_drv.so
	need x11-xserver-utils has_program xrandr
	need x11-xkb-utils has_program setxkbmap
	need x11-utils has_program xev
	need openbox has_program openbox
	need picom has_program picom
	need dbus has_program dbus-daemon
	need libgl1-mesa-dri has_library dri/swrast_dri.so
}

apt_get() {
	$as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=120 "$@" >&2
}

give_up() {
	say "$1 As root, run:"
	say "    apt-get update && apt-get install$missing"
	exit 1
}

case ${1-} in
build | test | browser | lint-page | interop | peer | dist | windows | wine | recording) ;;
*)
	say "usage: $0 build|test|browser|lint-page|interop|peer|dist|windows|wine|recording"
	exit 2
	;;
esac

find_missing "$1"
[ -n "$missing" ] || exit 0

if ! has_program apt-get; then
	say "Fovea needs these packages, by their Debian names:$missing"
	say "Install your system's equivalents, then run make again."
	exit 1
fi

say "Installing missing system packages:$missing"
as_root=
if [ "$(id -u)" -ne 0 ]; then
	has_program sudo || give_up "That needs root, and there is no sudo."
	# With nobody there to type a password, fail at once.
	if [ -t 0 ]; then as_root=sudo; else as_root="sudo -n"; fi
	$as_root true || give_up "That needs root, and sudo refused."
fi

# One unreachable source makes the update fail, though the packages may come from another.
apt_get update || say "The package lists could not all be updated; trying with those there are."
# shellcheck disable=SC2086 # a list of words
apt_get install -y --no-install-recommends $missing || give_up "The installation failed."
