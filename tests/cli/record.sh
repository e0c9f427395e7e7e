# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# Recording from a running daemon. Nothing here depends on how fast the machine is.

fact() {
	bioinput info --json "$1" 2>/dev/null | json_holds "$2"
}

refuses "with no daemon, record says so" "bioinputd|bus" bioinput record "$WORK/none.bdf"
check "and makes no file" test ! -e "$WORK/none.bdf"

start_daemon "Source.Location=$GENERATOR,seconds=0,channels=2,first=2,period=1.5,length=0.5"
# Until the first frames have come, there is nothing to record.
working

mkfifo "$WORK/marks"
exec 3<>"$WORK/marks"
bioinput record --inner --person "Ana Ruiz" "$WORK/a.bdf" <&3 2>"$WORK/said" &
recorder=$!
bioinput record "$WORK/killed.bdf" </dev/null &
killed=$!
echo "<b>tos</b>" >&3
check "a recording can be read while it grows, and has the detections" \
	wait_for fact "$WORK/a.bdf" 'any(.annotations[]; .text | startswith("detected: "))'
check "a line on standard input makes a mark" \
	wait_for fact "$WORK/a.bdf" 'any(.annotations[]; .text == "<b>tos</b>")'
check "the inner signals are there" fact "$WORK/a.bdf" 'any(.other_channels[]; .label | endswith("effort"))'

wait_for fact "$WORK/killed.bdf" '.seconds >= 1'
must kill -KILL $killed
wait $killed 2>/dev/null
check "a killed recording opens" fact "$WORK/killed.bdf" '.seconds >= 1'

check "a signal ends it cleanly" eval "kill -TERM $recorder && wait $recorder"
matches "and it says what it made" "Recorded [0-9.]+ s in .*a.bdf; marks: 1" "$(<"$WORK/said")"
check "with the person's name" fact "$WORK/a.bdf" '.person == "Ana Ruiz"'

matches "text goes to a pipe" $'^time \\(s\\)\tch1 \\(uV\\)\tch2 \\(uV\\) 0.0000000(\t-?[0-9.]+){2} $' \
	"$(bioinput record - | head -n 2 | tr '\n' ' ')"

limited() {
	(ulimit -f 10 && bioinput record "$WORK/full.bdf" </dev/null)
}
refuses "a full disk is reported" "Free some space" limited
lacks "and leaves a whole file" '^bioinput:' with_errors bioinput info "$WORK/full.bdf"

shown=$(bioinput monitor --seconds 0.3)
matches "monitor shows the channels" '^ch2 +\[[# ]{30}\] ' "$shown"
matches "and the controls" '\[[#| ]{30}\] +(not ready|[0-9.]+ x rest)' "$shown"
