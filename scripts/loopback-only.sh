#!/bin/sh
# Runs a command in a new network namespace that has nothing but loopback.
set -eu

as_root=
[ "$(id -u)" -eq 0 ] || as_root=--map-root-user

if ! unshare $as_root --net true; then
	echo "Cannot make a network namespace. That needs Linux, and root or unprivileged user namespaces." >&2
	exit 1
fi
exec unshare $as_root --net sh -c 'PATH=$PATH:/usr/sbin:/sbin ip link set lo up && exec "$@"' sh "$@"
