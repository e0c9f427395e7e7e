# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# The debug log: off by default, and silent about what is written.

STATES=' -> |is (un)?available|is (tired|rested)|: (settings|storage): |reading '

logged() {
	grep -qE -- "$1" "$WORK/daemon.log"
}

# appears NAME REGEX
appears() {
	check "$1" wait_for logged "$2"
}

has_written() {
	bus GetView --json=short | json_holds '.data[0] | fromjson | .text.typed | length >= 3'
}

start_daemon Source.Speed=10
check "the daemon has been pressed" wait_for status_is '.controls[0].on'
must bioinput pause
must bioinput resume
appears "it logs as usual" "reading .* channels"
lacks "by default, no change of state is logged" ' -> | is ' cat "$WORK/daemon.log"

must bioinput set General.Debug=yes
appears "turned on while it runs, it starts with the mode" "mode: unknown -> click"
appears "it shows a press, at the stream's time" "[0-9]+\.[0-9]{3} s: .* is pressed"
appears "and its release" " is released"
must bioinput pause
appears "it shows the rest" "mode: click -> rest"
must bus Lend u 1
appears "it shows the source closing" "source: open -> closed"
appears "and the input going" "is unavailable"
appears "and the source opening again" "source: opening -> open"
must bioinput resume
stop_daemon

for profile in morse keyboard; do
	: >"$WORK/daemon.log"
	start_daemon Source.Speed=10 General.Profile=$profile \
		"Source.Location=$GENERATOR,seconds=0,period=2,length=0.3"
	check "$profile: the simulated person writes" wait_for has_written
	stop_daemon
	appears "$profile: the log is on" "mode: unknown -> $profile"
	same "$profile: it shows no press, and nothing but states" "$(<"$WORK/daemon.log")" \
		"$(grep -E "$STATES" "$WORK/daemon.log")"
done
