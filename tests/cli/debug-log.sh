# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# The debug log: off by default, and silent about what is written.

logged() {
	grep -qE -- "$1" "$WORK/daemon.log"
}

# appears NAME REGEX
appears() {
	check "$1" wait_for logged "$2"
}

call() {
	busctl --address "$DBUS_SYSTEM_BUS_ADDRESS" --json=short call org.bioinput.Daemon1 \
		/org/bioinput/Daemon1 org.bioinput.Daemon1 "$@"
}

has_written() {
	call GetView | jq -e '.data[0] | fromjson | .text.typed | length >= 3'
}

start_daemon Source.Speed=10
check "the daemon has been pressed" wait_for status_is '.controls[0].on'
check "it pauses" bioinput pause
check "and resumes" bioinput resume
appears "it logs as usual" "reading .* channels"
equal "by default, no change of state is logged" 0 "$(grep -cE -- ' -> | is ' "$WORK/daemon.log")"

check "the debug log is turned on while it runs" bioinput set General.Debug=yes
appears "it starts with the mode" "mode: unknown -> click"
appears "it shows a press, at the stream's time" "[0-9]+\.[0-9]{3} s: .* is pressed"
appears "and its release" " is released"
check "the person is paused" bioinput pause
appears "it shows the rest" "mode: click -> rest"
check "the chip is lent" call Lend u 1
appears "it shows the source closing" "source: open -> closed"
appears "and the input going" "is unavailable"
appears "and the source opening again" "source: opening -> open"
check "the person is woken" bioinput resume
stop_daemon

for profile in morse keyboard; do
	: >"$WORK/daemon.log"
	start_daemon Source.Speed=10 General.Profile=$profile \
		Source.Location=generator:seconds=0,period=2,length=0.3
	check "$profile: the simulated person writes" wait_for has_written
	stop_daemon
	appears "$profile: the log is on" "mode: unknown -> $profile"
	equal "$profile: it shows no press, and nothing but states" "" \
		"$(grep -vE ' -> |is (un)?available|is (tired|rested)|: (settings|storage): |reading ' \
			"$WORK/daemon.log")"
done
