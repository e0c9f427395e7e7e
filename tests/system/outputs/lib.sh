# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash

# start_performing [NAME=VALUE]...: the outputs alone, as the daemon's user.
start_performing() {
	coproc PERFORM { setpriv --reuid bioinput --regid bioinput --groups audio perform "$@"; }
	ask trouble >/dev/null
}

# tell LINE...: see tests/tools/perform.c. Returns when they have been obeyed.
tell() {
	printf '%s\n' "$@" >&"${PERFORM[1]}"
	ask slowest >/dev/null
}

ask() {
	local answer
	echo "$1" >&"${PERFORM[1]}"
	read -r answer <&"${PERFORM[0]}"
	echo "$answer"
}

stop_performing() {
	local input=${PERFORM[1]} pid=$PERFORM_PID
	exec {input}>&-
	wait "$pid"
}
