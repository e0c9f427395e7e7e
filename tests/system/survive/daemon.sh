# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
. tests/system/survive/lib.sh

start_holding

survives "SIGKILL in mid-drag" 0.1 "pkill -9 -x bioinputd" : Restarted
# The watchdog ends the cause, 1.5 s after it last heard from the loop.
survives "a hung daemon" 1.85 "pkill -STOP -x bioinputd" : Restarted

: >"$EVENTS"
must pkill -STOP -x bioinputd
person press 1 0.3
sleep 0.9
pkill -CONT -x bioinputd
sleep 1.5
prints_nothing "a contraction during a hold-up does not click late" watched events

bioinput pause
bioinput alarm raise
sleep 0.1
must pkill -9 -x bioinputd
wait_until 3 is_working
equal "a pause and the alarm outlive a crash" "true true" "$(status_field '"\(.paused) \(.alarm)"')"
systemctl restart bioinputd
equal "and an orderly restart, as in an upgrade" "true true" "$(status_field '"\(.paused) \(.alarm)"')"
bioinput alarm clear
bioinput resume
matches "its pages are locked in memory" '^Locked: +[1-9]' "$(<"/proc/$(pgrep -x bioinputd)/smaps_rollup")"

wait_until 3 is_working
bioinput set General.AlarmAfter=3
equal "one restart sounds no alarm" false "$(status_field .alarm)"
for _ in $(seq 12); do
	pkill -9 -x bioinputd
	sleep 0.5
done
check "systemd never gives up" wait_until 2 is_working
equal "a daemon that keeps crashing sounds the alarm" true "$(status_field .alarm)"
prints_nothing "and sends no false event" watched events
bioinput alarm clear

sleep 0.5
begin_drag
systemctl stop bioinputd
prints_nothing "an orderly stop leaves no key down" watched held
