# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash disable=SC2119,SC2120
# A real daemon on this machine, on a bus of its own, with no devices and no sound.
. tests/tap.sh

# For a very busy machine.
WAIT_SECONDS=${WAIT_SECONDS:-120}

# TEST_SEED moves every seed.
SEED_OFFSET=${TEST_SEED:-0}

# generator SEED: a simulated recording's name.
generator() {
	echo "generator:seed=$(($1 + SEED_OFFSET))"
}

# The generator's own default seed is 1.
GENERATOR=$(generator 1)

# wait_for COMMAND...: returns as soon as the command succeeds.
wait_for() {
	wait_until "$WAIT_SECONDS" "$@"
}

# status_is FILTER: the jq filter holds of the daemon's status.
status_is() {
	bioinput status --json | json_holds "$1"
}

# json_holds FILTER: of standard input. Plain "jq -e" is content with no input at all.
json_holds() {
	jq -en "input | $1"
}

# bus METHOD [SIGNATURE ARGUMENT...]
bus() {
	busctl --address "$DBUS_SYSTEM_BUS_ADDRESS" call org.bioinput.Daemon1 /org/bioinput/Daemon1 \
		org.bioinput.Daemon1 "$@"
}

working() {
	wait_for status_is '.state == "working"'
}

start_bus() {
	dbus-daemon --session --nofork --address="unix:path=$WORK/bus" 2>"$WORK/bus.log" &
	BUS_PID=$!
	export DBUS_SYSTEM_BUS_ADDRESS=unix:path=$WORK/bus
	wait_until 120 test -S "$WORK/bus"
}

# start_daemon [NAME=VALUE]...: returns once it answers. Its log is $WORK/daemon.log.
# Unless told otherwise it reads endless simulated contractions.
start_daemon() {
	[ -n "${BUS_PID-}" ] || start_bus
	printf '[Source]\nLocation=%s\n' "$GENERATOR,seconds=0" >"$WORK/etc/bioinput.conf.d/00-source.conf"
	bioinputd --set Output.Device=none --set Sound.Enabled=no "${@/#/--set=}" \
		2>>"$WORK/daemon.log" &
	DAEMON_PID=$!
	wait_for bioinput status --json
}

stop_daemon() {
	[ -n "${DAEMON_PID-}" ] || return 0
	must kill "-${1:-TERM}" "$DAEMON_PID"
	wait "$DAEMON_PID" 2>/dev/null
	DAEMON_PID=
}

before_script() {
	mkdir -p "$WORK"/{etc/bioinput.conf.d,state,run}
	export CONFIGURATION_DIRECTORY=$WORK/etc STATE_DIRECTORY=$WORK/state RUNTIME_DIRECTORY=$WORK/run
	export DBUS_SYSTEM_BUS_ADDRESS=unix:path=$WORK/bus
}

after_script() {
	stop_daemon
	[ -z "${BUS_PID-}" ] || kill "$BUS_PID"
}
