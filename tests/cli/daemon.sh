# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# The daemon's settings and stored files, through the commands that people use.

setting() {
	bioinput settings "$1"
}

problem() {
	bioinput status --json | jq -r '.problems[].message'
}

# untroubled SETTING: its value, if the daemon has no problem.
untroubled() {
	status_is '.problems == []' >/dev/null && setting "$1"
}

restart() {
	stop_daemon "$@"
	start_daemon
	working
}

view_lacks() {
	local view
	view=$(bus GetView) && [[ ${view,,} != *"$1"* ]]
}

file_lacks() {
	[ "$(grep -c "$1" "$2")" = 0 ]
}

start_bus
refuses "a command says when there is no daemon" "not running. Start it" bioinput status
# At rest, so that however long the commands take, no press comes between them.
start_daemon "Source.Location=$GENERATOR,kind=rest,seconds=0"
check "the daemon works on simulated signals" working
matches "status says so" "^Working" "$(bioinput status)"

must bioinput pause
check "pause rests" status_is .paused
must bioinput resume
check "resume wakes" status_is '.paused | not'
must bioinput alarm raise
must bioinput reload
check "the alarm outlives a reload" status_is .alarm
must bioinput alarm clear
check "and can be cleared" status_is '.alarm | not'

must bioinput set input.sensitivity=7,5
equal "set takes any letter case and a decimal comma" 7.5 "$(setting Input.Sensitivity)"
refuses "a change is all or nothing" 'no channel "nine"' bioinput set Input.Sensitivity=2 Input.Channels=nine
equal "so the first half did not apply" 7.5 "$(setting Input.Sensitivity)"
must bioinput set Input.Sensitivity=3
must bioinput undo
equal "undo takes a change back" 7.5 "$(setting Input.Sensitivity)"
restart KILL
equal "a change outlives a kill" 7.5 "$(setting Input.Sensitivity)"
wait_for grep -q 7.5 "$WORK/state/last-good-tuned.conf"

printf '[Input]\nDeadZone=0.2\n' >"$WORK/etc/bioinput.conf"
must bioinput reload
wait_for grep -q DeadZone "$WORK/state/last-good-files.conf"
printf '[Input]\nDeadZone=0.3\nSensitivty=2\n' >"$WORK/etc/bioinput.conf"
refuses "--check names the line" 'bioinput.conf:3: there is no setting "Input.Sensitivty"' bioinputd --check
# A notice is in the view for only a few seconds, so a slow test could not find it there.
hear-signals >"$WORK/heard" &
listener=$!
wait_for grep -q listening "$WORK/heard"
restart
equal "a wrong line at boot: the lines beside it run" "0.3 7.5" \
	"$(setting Input.DeadZone) $(setting Input.Sensitivity)"
matches "and the status says so" "bioinput.conf:3: .*last good" "$(problem)"
check "and the person is told" wait_for grep '"notice":"[^"]*last good' "$WORK/heard"
kill $listener

printf '[Input]\nChannels=99\nDeadZone=0.4\n' >"$WORK/etc/bioinput.conf"
restart
equal "so too when only the source shows it wrong" 0.4 "$(setting Input.DeadZone)"
matches "with the cause" 'no channel "99"' "$(problem)"

: >"$WORK/etc/bioinput.conf"
printf '\0\0\0\0damaged' >"$WORK/state/tuned.conf"
restart
equal "a damaged state file: its last good copy runs" 7.5 "$(setting Input.Sensitivity)"
must bioinput set Input.Gain=2
check "the damaged one is kept aside" grep -q damaged "$WORK/state/tuned.conf.refused"
check "and the problem is over" status_is '.problems == []'

wait_for grep -q Gain=2 "$WORK/state/last-good-tuned.conf"
printf '[Input]\nSensit' >"$WORK/state/tuned.conf.new"
restart KILL
equal "a save that a power cut broke off changes nothing" 2 "$(untroubled Input.Gain)"

refuses "a stored file cannot leave its folder" "no slash" bus Store ssay boards ../x 1 0
refuses "a damaged board is not stored" "not valid JSON" bus Store ssay boards x 1 123
refuses "nor a damaged model" "not valid JSON" bus Store ssay models x 1 123
prints_nothing "and nothing of them is left" find "$WORK" -name 'x.*'

mkdir -p "$WORK/state/boards" "$WORK/etc/boards"
sed 's/"name": *"[^"]*"/"name": "Mine"/' daemon/data/boards/phrases-en.obf >"$WORK/mine.obf"
mapfile -t bytes < <(od -An -v -tu1 -w1 "$WORK/mine.obf" | tr -d ' ')
check "a board is stored" bus Store ssay boards phrases-en ${#bytes[@]} "${bytes[@]}"
truncate -s 100 "$WORK/state/boards/phrases-en.obf"
restart
check "a damaged board gives way to its spare copy" cmp "$WORK/mine.obf" "$WORK/state/boards/phrases-en.obf"
equal "and the settings stay" 2 "$(untroubled Input.Gain)"
rm "$WORK/state/boards/phrases-en.obf"
restart
check "so does a missing one" cmp "$WORK/mine.obf" "$WORK/state/boards/phrases-en.obf"

stop_daemon
printf 'bioinput-words 1\n900\t.\tzzyzx\n' >"$WORK/state/words.txt"
start_daemon General.Profile=keyboard "Source.Location=$GENERATOR,kind=rest,seconds=0"
check "a learned word is offered" wait_for eval "bus GetView | grep -qi zzyzx"
# No file can take this folder's place, so the words cannot be saved.
mkdir "$WORK/state/words.txt.new"
refuses "erasing the words says that it is not saved" "will be saved" bioinput forget-words
check "they are no longer offered" wait_for view_lacks zzyzx
must bioinput reload
check "and a reload does not bring them back from the disk" wait_for view_lacks zzyzx
rmdir "$WORK/state/words.txt.new"
check "they leave the disk once it allows" wait_for file_lacks zzyzx "$WORK/state/words.txt"

stop_daemon
echo '{' >"$WORK/etc/boards/keyboard-en.obf"
start_daemon "Source.Location=$GENERATOR,seconds=0"
check "a board that spoils even the defaults still leaves a working switch" working
matches "and is named" "keyboard-en.obf" "$(problem)"
