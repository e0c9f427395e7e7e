# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# The main job, from electrode voltages to evdev.

plug ads1298
check "udev starts the daemon when the chip appears" wait_until 5 systemctl is-active bioinputd
equal "it runs unprivileged" bioinput "$(ps -o user= -C bioinputd)"

# clicks_through NAME RECORDING CLICKS [FROM]: clicks count from that second on.
clicks_through() {
	play "$2"
	same "$1: a click for each contraction" "$3" \
		"$(played_events | awk -v from="${4:-0}" '$1 >= from && $4 == 1 { n++ } END { print n }')"
	check "$1: evdev gives the events that replay does" played_as_replayed --set Input.Channels=1 "$2"
	equal "$1: no frame is lost" 0 "$(status_field .source.lost)"
}

configure Input.Channels=1
clicks_through "simulated" generator:seconds=11,channels=1 3
if [ -e /opt/recordings/forearm-07.edf ]; then
	# Its first seconds hold a contraction that is not marked.
	read -r marked from < <(bioinput info --json /opt/recordings/forearm-07.edf |
		jq -r '.annotations | "\(length - 1) \(.[0].start + .[0].duration)"')
	clicks_through "a real forearm" /opt/recordings/forearm-07.edf "$marked" "$from"
else
	skip "a real forearm" "the recordings are absent"
fi
equal "the chip counts no violation" 0 "$(<"$CHIP/violations")"
prints_nothing "nothing is logged as an error" messages err
