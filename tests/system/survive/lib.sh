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

notices() {
	grep -o '"notice":"[^"]*"' $HEARD | sort -u
}

# The button goes down for a contraction and up after it.
drags() {
	: >"$EVENTS"
	person press 1 0.5
	wait_until 2 events_are BTN_LEFT=1 BTN_LEFT=0
}

# survives NAME SECONDS CAUSE CURE [NOTICE]: the cause comes in the middle of a drag, and lasts so long.
survives() {
	local name=$1 cured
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
	cured=$(now)
	wait_until 4 is_working
	within "$name: control is back within 2 s" 0 2 "$(since "$cured")"
	echo "# $name: back in $(since "$cured") s; $(notices | xargs)"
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
