# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# The screen's waker, and logind's lock on sleep. The guest has no polkit and no desktop.

# A line for each lock: "WHAT MODE PID".
locks() {
	busctl --json=short call org.freedesktop.login1 /org/freedesktop/login1 \
		org.freedesktop.login1.Manager ListInhibitors |
		sed -n 's/.*\["\([^"]*\)","bioinput","[^"]*","\([^"]*\)",0,\([0-9]*\)\].*/\1 \2 \3/p'
}

is_locked() {
	[ -n "$(locks)" ]
}

has_stopped() {
	[ "$(systemctl show -P ActiveState bioinput-awake)" = inactive ]
}

has_restarted() {
	[ "$(systemctl show -P NRestarts -P SubState bioinputd | xargs)" = "1 running" ]
}

taps() {
	grep -c 'KEY_UNKNOWN.1' "$WORK/taps"
}

watch-events 'Switch activity' >"$WORK/taps" &
watcher=$!
start_working General.Profile=talk Source.Rate=500 Typing.Predict=no
call Pause
person press 1 0.3
sleep 0.8
equal "at rest, a press leaves the screen to sleep" 0 "$(taps)"
call Resume
sleep 0.2
equal "waking wakes it" 1 "$(taps)"
call Pause
call RaiseAlarm
sleep 5.2
equal "an alarm keeps it awake, even at rest" 2 "$(taps)"
call ClearAlarm
call Resume
kill $watcher

wait_until 5 is_locked
lock=$(locks)
matches "sleep and the lid are blocked, and shutting down is not" '^sleep:handle-lid-switch block ' "$lock"

must systemctl kill -s KILL bioinputd
wait_until 5 has_restarted
same "the same lock lasts through a crash" "$lock" "$(locks)"
must systemctl restart bioinputd
same "and through a restart" "$lock" "$(locks)"

must systemctl stop bioinputd
wait_until 5 has_stopped
prints_nothing "it ends with the daemon" locks

must systemctl -q mask --runtime --now systemd-logind
check "with no logind, the daemon starts" systemctl start bioinputd bioinput-awake
equal "and the lock's unit is skipped, not failed" "inactive" "$(systemctl show -P ActiveState bioinput-awake)"
must systemctl -q unmask --runtime systemd-logind
must systemctl start systemd-logind
