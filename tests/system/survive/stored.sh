# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# Spoilt files at the start, and a disk that hangs.
. tests/system/survive/lib.sh

state=/var/lib/bioinput

# starts_despite NAME DAMAGE NOTICE
starts_despite() {
	systemctl stop bioinputd
	must eval "$2"
	: >"$EVENTS"
	: >"$HEARD"
	systemctl start --no-block bioinputd
	recovers "$1"
	sleep 0.5
	prints_nothing "$1: no false event" watched events
	matches "$1: the person is told" "$3" "$(notices)"
	check "$1: the switch works as it was set up" drags
}

settings_work() {
	[ "$(status_field '[.problems[].part] | index("settings")')" = null ]
}

printf '1\t3\t2 fist\n5\t7\t3 point\n9\t11\t2 fist\n13\t15\t3 point\n' >"$WORK/script"
bioinput train gesture --method hudgins --output "$WORK/hand.json" \
	"generator:channels=3,rate=500,seconds=17,script=$WORK/script" >/dev/null
install -d -o bioinput -g bioinput $state $state/models
for copy in hand.json hand.json.spare; do
	install -o bioinput -g bioinput "$WORK/hand.json" $state/models/$copy
done
configure Input2.Detector=model Input2.Model=hand Input2.Channels=1,2,3
start_holding

starts_despite "a damaged model" "truncate -s 200 $state/models/hand.json" "damaged file was put aside"
check "a damaged model: its spare copy is in use" cmp "$WORK/hand.json" $state/models/hand.json

bioinput set Input2.Detector= Input.Sensitivity=6
wait_until 2 grep -q Sensitivity=6 $state/last-good-tuned.conf
wrong=/etc/bioinput/bioinput.conf.d/wrong.conf
starts_despite "wrong settings" "printf '[Input]\\nSensitivty=2\\n' >$wrong" "last good"
matches "wrong settings: systemd's status names the line" "wrong.conf:2" "$(systemctl show -P StatusText bioinputd)"
rm $wrong

board=/etc/bioinput/boards/mine.obf
install -D -m 644 /usr/local/share/bioinput/boards/phrases-en.obf $board
must bioinput set Boards.Own=mine
starts_despite "a missing board" "mv $board $WORK" "A board cannot be read"
mv "$WORK/mine.obf" $board
check "a missing board: it is used again once it is back" wait_until 5 settings_work

starts_despite "damaged state" "head -c 300 /usr/bin/jq | tee $state/words.txt >$state/tuned.conf" "last good"
equal "damaged state: what was tuned is still in force" 6 "$(bioinput settings Input.Sensitivity)"

# Nothing here may write to the disk until it thaws, so the checks come afterwards.
must fsfreeze --freeze /
bioinput set Input.Sensitivity=7 &
change=$!
sleep 0.5
bioinput reload
seen="$? $(bioinput settings Input.Sensitivity)"
drags
dragged=$?
fsfreeze --unfreeze /
equal "a hung disk: a reload answers, and keeps a change that is not saved yet" "0 7" "$seen"
result $dragged "a hung disk: the switch goes on working"
check "a hung disk: the change is confirmed once it is saved" wait $change
check "a hung disk: and is on the disk" grep -q Sensitivity=7 $state/tuned.conf
