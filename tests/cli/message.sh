# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# The message, the mode and a password's hiding outlive whatever the daemon goes through.

QUIET="Source.Location=$GENERATOR,kind=rest,seconds=0"

place() {
	show-view | jq -r '"\(.mode) \(.text.hidden) \(.text.typed)"'
}

# one_press ACTION PLACE: a daemon in which one press does that. True if it leads to that place.
one_press() {
	local reached
	printf '4\t4.5\t2\n' >"$WORK/script"
	start_daemon "Source.Location=$GENERATOR,channels=2,seconds=6,script=$WORK/script" Source.Speed=5 \
		Switch2.Control=input1.2 "Switch2.Press=$1"
	wait_for status_is 'any(.problems[]; .message | test("has ended"))'
	reached=$(place)
	stop_daemon
	[ "$reached" = "$2" ]
}

# On a very busy machine the daemon throws late frames away, and the press with them.
act_once() {
	one_press "$@" || one_press "$@" || must one_press "$@"
}

# outlives NAME PLACE
outlives() {
	local bytes
	mapfile -t bytes < <(od -An -v -tu1 -w1 daemon/data/boards/phrases-en.obf | tr -d ' ')
	must bus Store ssay boards phrases-en ${#bytes[@]} "${bytes[@]}"
	equal "$1 outlive a stored board" "$2" "$(place)"
	must bioinput reload
	equal "$1 outlive a reload" "$2" "$(place)"
	must bioinput set "Boards.Own=phrases"
	must bioinput undo
	equal "$1 outlive a change of settings" "$2" "$(place)"
	stop_daemon KILL
	start_daemon "$QUIET"
	equal "$1 outlive a crash" "$2" "$(place)"
	stop_daemon
	start_daemon "$QUIET"
	equal "$1 outlive a restart" "$2" "$(place)"
}

cat >"$WORK/etc/bioinput.conf" <<END
[General]
Profile=talk
[Input]
Detector=muscles
Channels=1,2
[Switch]
Control=input1.1
[Typing]
Dictionary=none
END
act_once "text quokka tea" "phrases false quokka tea"
start_daemon "$QUIET"
must bioinput mode keyboard
outlives "the message and the mode" "keyboard false quokka tea"
equal "only the daemon can read what keeps them" 600 "$(grep -rl "quokka tea" "$WORK/run" | xargs stat -c %a)"
must bioinput set Control.Mode=morse
equal "a new Control.Mode is obeyed" "morse false quokka tea" "$(place)"
stop_daemon

act_once password "morse true "
act_once "text swordfish" "morse true •••••••••"
start_daemon "$QUIET"
outlives "a password's hiding and length" "morse true •••••••••"
check "the bus has not even its length" \
	json_holds '.data[0] | fromjson | .text | .hidden and .typed == ""' < <(bus GetView --json=short)
must bioinput set General.Profile=keyboard
equal "they outlive a new profile" "morse true •••••••••" "$(place)"
must bioinput mode click
stop_daemon

start_daemon "Source.Location=$GENERATOR,channels=2,seconds=0" Source.Speed=10 General.Debug=yes
wait_for status_is 'any(.controls[]; .on)'
stop_daemon
matches "the debug log is on" "mode: unknown -> click" "$(<"$WORK/daemon.log")"
lacks "and meanwhile shows no press, in any mode" "is pressed" cat "$WORK/daemon.log"
lacks "the password is in no file" swordfish grep -rahoE 'quokka|swordfish' "$WORK"/{run,state,daemon.log}
