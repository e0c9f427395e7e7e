# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# What must hold through any fault: no key stays down, no false event is sent, the person is
# told, and control is back within 2 s.

HEARD=/run/heard

listen() {
	pkill -x hear-signals
	hear-signals >>$HEARD &
	disown
}

# A contraction holds the button. Half the usual rate halves the cost of emulating it.
start_holding() {
	configure General.Profile=hold Source.Rate=500 Input.Channels=1
	attach_person --rate 500
	systemctl start bioinputd
	wait_until 10 is_working
	listen
	sleep 1.5
}

notices() {
	grep -o '"notice":"[^"]*"' $HEARD | sort -u
}

# The button goes down for a contraction and up after it.
drags() {
	: >"$EVENTS"
	person press 1 0.5
	wait_until 2 events_are BTN_LEFT=1 BTN_LEFT=0
}

# recovers NAME: the cause has just ended.
recovers() {
	local cured took
	cured=$(now)
	wait_until 4 is_working
	took=$(since "$cured")
	within "$1: control is back within 2 s" 0 2 "$took"
	echo "# $1: back in $took s"
}

# survives NAME SECONDS CAUSE CURE [NOTICE]: the cause comes in the middle of a drag, and lasts so long.
survives() {
	local name=$1
	sleep 0.5
	: >"$EVENTS"
	person effort 1 1
	wait_until 2 events_are BTN_LEFT=1 || result 1 "$name: a drag began"
	: >$HEARD
	eval "$3"
	sleep "$2"
	person effort 1 0
	equal "$name: no key stays down" "" "$(held)"
	eval "$4"
	recovers "$name"
	sleep 0.5
	matches "$name: no false event" '^BTN_LEFT=1( BTN_LEFT=0)?$' "$(events)"
	matches "$name: the person is told" "${5:-lost}" "$(notices)"
	check "$name: the switch works" drags
}

# works_despite NAME CAUSE CURE: the cause does not touch control at all.
works_despite() {
	eval "$2"
	check "$1: the switch goes on working" drags
	eval "$3"
}
