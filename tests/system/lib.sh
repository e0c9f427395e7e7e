# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash disable=SC2119,SC2120
# For scripts in a guest under systemd. The guest has its own clock, on which sleeping is
# nearly free and starting a program is not: poll gently.
#
# Each script starts with one emulated ADS1298, no settings, no state and the daemon stopped.
# $EVENTS gathers what the daemon's input devices send; see tests/tools/watch-events.c.
. tests/tap.sh

CHIP=/sys/class/misc/ads129x-emulator0
EVENTS=/run/events
PERSON=/run/person

exec {NEVER}<> <(:)

# As the program, without starting one.
sleep() {
	read -rt "$1" -u "$NEVER" || true
}

now() {
	local seconds _
	read -r seconds _ </proc/uptime
	echo "$seconds"
}

# since TIME: seconds, to a hundredth.
since() {
	awk -v now="$(now)" -v then="$1" 'BEGIN { printf "%.2f\n", now - then }'
}

as_nobody() {
	setpriv --reuid nobody --regid nogroup --clear-groups "$@"
}

# exposure UNIT: systemd's rating of its sandbox, from 0 (closed) to 10.
exposure() {
	systemd-analyze security "$1" | sed -n 's/.*Overall exposure level.*: \([0-9.]*\).*/\1/p'
}

# start_iiod [SYSTEMD-RUN OPTION]...: as the unit test-iiod.
start_iiod() {
	systemd-run -q --unit test-iiod --collect -p KillSignal=SIGKILL "$@" /usr/sbin/iiod
}

# call METHOD [TYPES ARGUMENT...]: prints a method's one string result, if it has one.
call() {
	busctl --json=short call org.bioinput.Daemon1 /org/bioinput/Daemon1 org.bioinput.Daemon1 "$@" |
		sed 's/^{"type":"s","data":\["//; s/"\]}$//; s/\\"/"/g'
}

# ask_panel METHOD RESOURCE [JSON]: prints the whole response. Set PANEL_LINK first.
ask_panel() {
	local body=${3-} socket
	exec {socket}<>/dev/tcp/127.0.0.1/8129
	printf '%s %s HTTP/1.0\r\nHost: localhost\r\n' "$1" "/${PANEL_LINK#http://*/}$2" >&$socket
	printf 'Content-Type: application/json\r\nContent-Length: %d\r\n\r\n%s' ${#body} "$body" >&$socket
	tr -d '\0' <&$socket
	exec {socket}>&-
}

status_field() {
	call GetStatus | jq -r "$1"
}

# status_is FILTER: the jq filter holds of the daemon's status.
status_is() {
	[ "$(status_field "$1")" = true ]
}

is_working() {
	[[ $(busctl call org.bioinput.Daemon1 /org/bioinput/Daemon1 org.bioinput.Daemon1 GetStatus) == \
		*'\"state\":\"working\"'* ]]
}

# configure NAME=VALUE...: adds to the settings files.
configure() {
	local setting name
	for setting; do
		name=${setting%%=*}
		printf '[%s]\n%s=%s\n' "${name%.*}" "${name#*.}" "${setting#*=}"
	done >>/etc/bioinput/bioinput.conf.d/test.conf
}

# plug CHIPS: replaces the emulated chips, such as "ads1299" or "ads1298,ads1298".
# udev then starts the daemon.
plug() {
	unplug
	modprobe ads129x-emulator "chips=$1"
	PLUGGED=$1
	udevadm settle
}

unplug() {
	stop_feeding
	modprobe -r ads129x-emulator
	PLUGGED=
}

stop_feeding() {
	local chip
	pkill -x feed && wait_until 2 eval '! pgrep -x feed'
	for chip in /sys/class/misc/ads129x-emulator*/; do
		[ ! -d "$chip" ] || echo 1 >"$chip/flush"
	done
}

# attach_person [FEED OPTION]...: someone at rest wears the electrodes.
# The chip queues $QUEUED_FRAMES frames of their signal.
attach_person() {
	stop_feeding
	rm -f $PERSON
	mkfifo $PERSON
	echo "${QUEUED_FRAMES:-40}" >$CHIP/queue_limit
	chrt 30 feed "$@" --live $PERSON &
	disown
}

# person WORDS: see tests/tools/feed.c.
person() {
	echo "$*" >$PERSON
}

# start_with_person [NAME=VALUE]...: a muscle on channel 1, at any Source.Rate given, and a daemon.
start_with_person() {
	local setting rate=()
	for setting; do
		[[ $setting != Source.Rate=* ]] || rate=(--rate "${setting#*=}")
	done
	configure Input.Channels=1 "$@"
	attach_person "${rate[@]}"
	systemctl start bioinputd
}

# start_working [NAME=VALUE]...: the same, and returns when the daemon is ready.
start_working() {
	start_with_person "$@"
	wait_until 10 is_working
}

# play RECORDING [FEED OPTION]...: starts the daemon on a recording's first frame, and returns
# after its last. PLAYED_AT is then that first frame's time.
play() {
	local recording=$1
	shift
	systemctl stop bioinputd
	stop_feeding
	echo 65536 >$CHIP/queue_limit
	cat $CHIP/consumed >$CHIP/mark
	feed "$@" "$recording" &
	local feeder=$!
	wait_until 10 grep -qvx 0 $CHIP/queued
	: >$EVENTS
	systemctl start bioinputd
	wait $feeder
	local left=-1
	# Ends when the queue is empty, or has stopped going down.
	while sleep 2 && [ "$left" != "$(<$CHIP/queued)" ]; do
		left=$(<$CHIP/queued)
		[ "$left" != 0 ] || break
	done
	sleep 0.5
	PLAYED_AT=$(awk '{ printf "%.6f", $1 / 1e9 }' $CHIP/mark_ns)
}

# The events since "play" began, in the recording's time, as "bioinput replay" prints them.
played_events() {
	awk -v start="$PLAYED_AT" 'BEGIN { FS = OFS = "\t" }
		$3 != "REMOVED" { $1 = sprintf("%.6f", $1 - start); print }' $EVENTS
}

# same_events FILE FILE: the same events in the same order, each within 60 ms.
same_events() {
	paste "$1" "$2" | awk -F'\t' '{ n++ }
		$3 != $7 || $4 != $8 || ($1 - $5) ^ 2 > 0.06 ^ 2 { print; bad = 1 }
		END { exit bad || !n }'
}

# played_as_replayed REPLAY-ARGUMENT...: "play" gave the events that "bioinput replay" does.
played_as_replayed() {
	bioinput replay "$@" >"$WORK/replayed" && same_events <(played_events) "$WORK/replayed"
}

is_watching() {
	pgrep -x watch-events >/dev/null
}

watch_events() {
	is_watching && return
	watch-events >>$EVENTS &
	disown
}

# watched COMMAND...: for a command that reads $EVENTS, whose silence needs a living watcher.
watched() {
	"$@" && is_watching
}

# Codes and values alone, on one line: "BTN_LEFT=1 BTN_LEFT=0".
events() {
	local _ code value all=()
	while IFS=$'\t' read -r _ _ code value; do
		[ "$code" = REMOVED ] || all+=("$code=$value")
	done <$EVENTS
	echo "${all[*]}"
}

events_are() {
	[ "$(events)" = "$*" ]
}

# contraction_clicks SECONDS: $EVENTS then holds one click, and nothing else.
contraction_clicks() {
	person press 1 0.5
	comes_true "$1" events_are BTN_LEFT=1 BTN_LEFT=0
}

# The keys and buttons that are down.
held() {
	awk -F'\t' '$3 ~ /^(KEY|BTN)_/ { down[$2, $3] = $4; code[$2, $3] = $3 }
		$3 == "REMOVED" { for (key in down) if (index(key, $2 SUBSEP) == 1) down[key] = 0 }
		END { for (key in down) if (down[key]) print code[key] }' $EVENTS
}

# What the daemon has logged since the script began, or since forget_messages.
# With a priority, such as "warning", only what is that grave.
messages() {
	journalctl --sync
	journalctl -q -o short-monotonic -p "${1:-debug}" _COMM=bioinputd |
		awk -F'[][]' -v from="$(</run/forgotten)" '$2 + 0 >= from + 0.01 { sub(/^[^:]*: /, ""); print }'
}

logged() {
	messages | grep -qE -- "$1"
}

forget_messages() {
	now >/run/forgotten
	sleep 0.02
}

before_script() {
	watch_events
	[ -d $CHIP ] || plug ads1298
	PLUGGED=ads1298
	systemctl stop bioinputd
	rm -rf /etc/bioinput/bioinput.conf.d/* /var/lib/bioinput/*
	# A guest with no voice has no loudspeaker either.
	[ -d /etc/speech-dispatcher ] ||
		printf '[Sound]\nEnabled=no\n' >/etc/bioinput/bioinput.conf.d/00-silent.conf
	: >$EVENTS
	forget_messages
}

after_script() {
	systemctl stop bioinputd
	stop_feeding
	[ "$PLUGGED" = ads1298 ] || unplug
	if [ -d /run/systemd/system/bioinputd.service.d ]; then
		systemctl revert -q bioinputd 2>/dev/null
	fi
}
