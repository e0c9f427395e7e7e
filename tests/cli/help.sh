# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# The call for help and its log, through the commands that people use.

FRANTIC=$GENERATOR,channels=1,period=1.1,length=0.45

replayed() {
	bioinput replay "$@" | awk '$2 == "sound" || $2 == "speech" { print $3 ($3 == "ALARM" ? " " $4 : "") }' |
		uniq | paste -sd,
}

causes() {
	bioinput status --json | jq -r '[.calls[].cause] | join(" ")'
}

equal "frantic presses warn, call, and say no more" "SAY,WARN,ALARM 1" \
	"$(replayed --profile talk "$FRANTIC,seconds=25")"
equal "for games they only speak" SAY "$(replayed --profile talk --set Help.Run=no "$FRANTIC,seconds=25")"

start_daemon "Source.Location=$FRANTIC,seconds=22" Source.Speed=4 General.AlarmAfter=0
check "the daemon hears them" wait_for status_is '.alarm_cause == "call"'
matches "status shows the call first" $'^THE ALARM IS SOUNDING.*\nSince 2[-0-9]+ [:0-9]+: a call for help' \
	"$(bioinput status)"
since=$(bioinput status --json | jq .alarm_since)
check "it is stored" wait_for grep -q '"call"' "$STATE_DIRECTORY/calls.json"
stop_daemon KILL
matches "and in the journal" "a call for help" "$(<"$WORK/daemon.log")"

start_daemon "Source.Location=$GENERATOR,kind=rest,seconds=0"
check "a crash keeps its cause and its time" \
	status_is ".alarm_cause == \"call\" and .alarm_since == $since and (.calls | length) == 1"
must bioinput alarm test
check "a test does not replace it" status_is '.alarm_cause == "call"'
must bioinput alarm clear
check "clearing is logged" status_is '.alarm_since == null and .calls[0].cleared_at >= .calls[0].at'
must bioinput alarm test
must bioinput alarm clear
equal "so is a test" "test call" "$(causes)"
matches "status lists them" $'Latest alarms:\n.*a test, for [0-9]+ s\n.*a call for help' "$(bioinput status)"

refuses "a wash is limited" "minutes from 0 to 60" bioinput electrodes-off 61
refuses "on the bus too" "60 minutes at most" bus ElectrodesOff u 3601
must bioinput electrodes-off
matches "status shows a wash" "no alarm for [0-9]+ more min" "$(bioinput status)"
stop_daemon
echo '{"version": 1, "calls": [' >"$STATE_DIRECTORY/calls.json"

start_daemon "Source.Location=$GENERATOR,kind=rest,seconds=1" General.AlarmAfter=0.5
wait_for status_is '.state == "no-signal"'
sleep 1
check "it outlives a restart, and excuses a lost input" \
	status_is '.electrodes_off_seconds > 600 and (.alarm | not)'
must bioinput electrodes-off 0
check "which calls once the wash is over" wait_for status_is '.alarm_cause == "lost-input"'
check "a damaged log is put aside" wait_for test -s "$STATE_DIRECTORY/calls.json.refused"
equal "and a new one begins" lost-input "$(causes)"
