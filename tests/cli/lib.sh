# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash disable=SC2119,SC2120
# A real daemon on this machine, on a bus of its own, with no devices and no sound.

# wait_for COMMAND...: true as soon as the command is. The limit is for a very busy machine.
wait_for() {
	local limit=$((SECONDS + 120))
	until "$@" >/dev/null 2>&1; do
		[ $SECONDS -lt $limit ] || return 1
		sleep 0.05
	done
}

# status_is FILTER: the jq filter holds of the daemon's status.
status_is() {
	bioinput status --json | jq -e "$1"
}

start_bus() {
	dbus-daemon --session --nofork --address="unix:path=$WORK/bus" 2>"$WORK/bus.log" &
	BUS_PID=$!
	export DBUS_SYSTEM_BUS_ADDRESS=unix:path=$WORK/bus
	wait_for test -S "$WORK/bus"
}

# start_daemon [NAME=VALUE]...: returns once it answers. Its log is $WORK/daemon.log.
# Unless told otherwise it reads endless simulated contractions.
start_daemon() {
	[ -n "${BUS_PID-}" ] || start_bus
	printf '[Source]\nLocation=generator:seconds=0\n' >"$WORK/etc/bioinput.conf.d/00-source.conf"
	bioinputd --set Output.Device=none --set Sound.Enabled=no "${@/#/--set=}" \
		2>>"$WORK/daemon.log" &
	DAEMON_PID=$!
	wait_for bioinput status --json
}

stop_daemon() {
	[ -n "${DAEMON_PID-}" ] || return 0
	kill "-${1:-TERM}" "$DAEMON_PID"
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
