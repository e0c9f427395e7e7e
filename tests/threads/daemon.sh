# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# Keeps the loop, the intake, the worker and the sound thread busy at once.

ROUNDS=8

# in_rounds COMMAND: gives it the round's number, and stops at the first failure.
in_rounds() {
	local round
	for round in $(seq $ROUNDS); do
		"$1" "$round" >/dev/null || return
	done
}

change_settings() {
	bioinput set "Sound.Volume=$((10 * $1))" "Source.Speed=$((2 + $1 % 2))" && bioinput reload &&
		wait_for status_is '.controls[0].on'
}

move_files() {
	bus Store ssay boards phrases-en ${#board[@]} "${board[@]}" && bus Fetch ss boards keyboard-en &&
		bioinput forget-words
}

mapfile -t board < <(od -An -v -tu1 -w1 daemon/data/boards/phrases-en.obf | tr -d ' ')
# Each press beeps, into ALSA's null device. Nothing is spoken.
start_daemon Sound.Enabled=yes Sound.Device=null Sound.Notices=no General.Debug=yes
check "the daemon is the sanitized one" grep -q libtsan "/proc/$DAEMON_PID/maps"
check "it works" working

in_rounds move_files &
mover=$!
check "settings change and the source is reopened" in_rounds change_settings
wait $mover
result $? "while boards are stored and fetched"

kill "$DAEMON_PID"
wait "$DAEMON_PID"
result $? "it stops in order, with no data race" "$(grep -A60 -m1 ThreadSanitizer "$WORK/daemon.log")"
DAEMON_PID=
