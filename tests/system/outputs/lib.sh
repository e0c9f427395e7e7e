# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash

. tests/system/survive/lib.sh

# start_performing [NAME=VALUE]...: the outputs alone, as the daemon's user.
start_performing() {
	coproc PERFORM { exec setpriv --reuid bioinput --regid bioinput --groups audio perform "$@"; }
	ask trouble >/dev/null
}

# tell LINE...: see tests/tools/perform.c. Returns when they have been obeyed.
tell() {
	printf '%s\n' "$@" >&"${PERFORM[1]}"
	ask slowest >/dev/null
}

ask() {
	local answer
	echo "$1" >&"${PERFORM[1]}"
	must read -r answer <&"${PERFORM[0]}"
	echo "$answer"
}

stop_performing() {
	local input=${PERFORM[1]} pid=$PERFORM_PID
	exec {input}>&-
	wait "$pid"
}

plug_card() {
	modprobe snd-aloop pcm_substreams=1
	udevadm settle
}

JACK="iface=CARD,name='Headphone Jack'"

# add_empty_jack CARD: the control by which a real card tells that nothing is plugged in.
add_empty_jack() {
	cat >"$WORK/jack" <<END
state.$1 { control.100 {
	iface CARD name 'Headphone Jack' value false
	comment { access 'read write user' type BOOLEAN count 1 }
} }
END
	alsactl -I -f "$WORK/jack" restore "$1" 2>/dev/null
	must amixer -qc "$1" cget "$JACK"
}

# heard COMMAND...: what the card plays meanwhile; see tests/tools/hear.c.
heard() {
	arecord -q -D plughw:Loopback,1 -f dat -t raw >"$WORK/sound" 2>/dev/null &
	local recorder=$!
	sleep 0.2
	"$@" >/dev/null
	kill $recorder
	wait $recorder
	# A recorder that failed would pass for silence.
	must test -s "$WORK/sound"
	must hear <"$WORK/sound" >"$WORK/heard"
}

# Each stretch's pitch, to the nearest 20 Hz.
pitches() {
	awk '{ printf "%s%d", n++ ? " " : "", int($3 / 20 + 0.5) * 20 }' "$WORK/heard"
}

seconds_heard() {
	awk '{ sum += $2 } END { print sum + 0 }' "$WORK/heard"
}

# A whole burst of the alarm is 1.5 s of two notes, whose mean is 770 Hz.
alarm_is_heard() {
	heard sleep 4.5
	awk '$2 > 1.3 && $2 < 1.6 && $3 > 740 && $3 < 800 && $4 > 8000 { found = 1 } { print }
		END { exit !found }' "$WORK/heard"
}

# told WORDS: the person has been given such a notice, since "listen" or the last "told".
told() {
	wait_until 3 grep -q "\"notice\":\"[^\"]*$1" "$HEARD" && : >"$HEARD"
}

has_no_problem() {
	[[ $(call GetStatus) == *'"problems":[]'* ]]
}

# drag_ends NAME: it has gone on undisturbed, and ends when the person relaxes.
drag_ends() {
	local before
	before=$(events)
	person effort 1 0
	wait_until 1 events_are BTN_LEFT=1 BTN_LEFT=0
	equal "$1: a drag goes on, and ends as usual" "BTN_LEFT=1, BTN_LEFT=1 BTN_LEFT=0" "$before, $(events)"
}

# break_daemon [LINE]: from its next start. Each try costs the guest, so they come far apart.
# shellcheck disable=SC2120
break_daemon() {
	local unrunnable=$'ExecStart=\nExecStart=/bin/false'
	mkdir -p /run/systemd/system/bioinputd.service.d
	printf '[Service]\nRestartSec=3\n%s\n' "${1:-$unrunnable}" \
		>/run/systemd/system/bioinputd.service.d/broken.conf
	systemctl daemon-reload
}

mend_daemon() {
	rm -r /run/systemd/system/bioinputd.service.d
	systemctl daemon-reload
}

backup_alarm_sounds() {
	busctl status org.bioinput.BackupAlarm1 >/dev/null 2>&1
}

desktop_has_card() {
	[[ $(ps -o comm= "$(awk '/^owner_pid/ { print $3 }' /proc/asound/Loopback/pcm0p/sub0/status)") == pipewire ]]
}

# As Raspberry Pi OS has it, with no pipewire-alsa. Silent music keeps it on the card. It needs
# tests/desktop/lib.sh.
start_sound_server() {
	in_session sound dbus-run-session sh -c 'pipewire & sleep 1; pipewire-pulse & wireplumber'
	in_session music -p Restart=always -p RestartSec=1 -p StartLimitIntervalSec=0 pacat /dev/zero
	sleep 4
	wait_until 20 desktop_has_card
}
