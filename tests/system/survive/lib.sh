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
	start_working General.Profile=hold Source.Rate=500
	listen
	sleep 1.5
}

notices() {
	grep -o '"notice":"[^"]*"' $HEARD | sort -u
}

# The button goes down for a contraction and up after it.
drags() {
	: >"$EVENTS"
	contraction_clicks 2
}

begin_drag() {
	: >"$EVENTS"
	person effort 1 1
	wait_until 2 events_are BTN_LEFT=1
}

# recovers NAME [CONDITION]: the cause has just ended. The condition is is_working unless given.
recovers() {
	local cured took
	cured=$(now)
	wait_until 4 "${2:-is_working}"
	took=$(since "$cured")
	within "$1: it recovers within 2 s" 0 2 "$took"
	echo "# $1: back in $took s"
}

# survives NAME SECONDS CAUSE CURE [NOTICE]: the cause comes in the middle of a drag, and lasts so long.
survives() {
	local name=$1
	sleep 0.5
	begin_drag
	: >$HEARD
	eval "$3"
	sleep "$2"
	person effort 1 0
	prints_nothing "$name: no key stays down" watched held
	eval "$4"
	recovers "$name"
	sleep 0.5
	matches "$name: no false event" '^BTN_LEFT=1( BTN_LEFT=0)?$' "$(events)"
	matches "$name: the person is told" "${5:-lost}" "$(notices)"
	check "$name: the switch works" drags
}

# works_despite NAME CAUSE CURE: the cause does not touch control at all.
works_despite() {
	must eval "$2"
	check "$1: the switch goes on working" drags
	eval "$3"
}
