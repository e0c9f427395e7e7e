# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash disable=SC2034
# bioinput-bell under its unit, with an emulated GPIO chip and a real mosquitto on loopback.

PINS=/sys/devices/platform/gpio-emulator/pins
PIN=2
PUBLISHED=$WORK/published
PASSWORD='tide & "kettle" #7'
LOGIN=(-h 127.0.0.1 -u ward -P "$PASSWORD")
STATE=bioinput/guest/state
AVAILABILITY=bioinput/guest/availability

add_gpio_chip() {
	modprobe gpio-emulator "$@" && udevadm settle
}

# level [PIN]: 0, 1, or z if it floats.
level() {
	local pins
	mapfile -t pins <$PINS
	echo "${pins[${1:-$PIN}]% *}"
}

level_is() {
	local pins
	mapfile -t pins <$PINS
	[ "${pins[${2:-$PIN}]% *}" = "$1" ]
}

# How often the pin's level has changed, however briefly.
edges() {
	local pins
	mapfile -t pins <$PINS
	echo "${pins[PIN]#* }"
}

# start_daemon [NAME=VALUE]...: with no signal, which costs least to emulate.
start_daemon() {
	configure Source.Devices=absent General.AlarmAfter=0 Output.Device=none "$@"
	systemctl start bioinputd
}

# ask METHOD: as "call", for a method with no result.
ask() {
	busctl call org.bioinput.Daemon1 /org/bioinput/Daemon1 org.bioinput.Daemon1 "$@"
}

bell_pid() {
	local pid
	read -r pid </sys/fs/cgroup/system.slice/bioinput-bell.service/cgroup.procs && echo "$pid"
}

# bell_says REGEX
bell_says() {
	[[ $(bioinput-bell --check 2>&1) =~ $1 ]]
}

bell_journal() {
	journalctl --sync
	journalctl -q -o cat -u bioinput-bell "$@"
}

store_password() {
	echo "$1" | install -o bioinput-bell -m 400 /dev/stdin /etc/bioinput/mqtt-password
}

# start_broker [CONFIGURATION LINE]...: it wants a login, and $PUBLISHED gathers all that it gets.
start_broker() {
	[ -e "$WORK/passwords" ] || mosquitto_passwd -c -b "$WORK/passwords" ward "$PASSWORD"
	printf '%s\n' 'user root' "password_file $WORK/passwords" 'listener 1883 127.0.0.1' "$@" \
		>"$WORK/mosquitto.conf"
	: >"$WORK/broker.log"
	mosquitto -c "$WORK/mosquitto.conf" 2>>"$WORK/broker.log" &
	BROKER=$!
	disown
	wait_until 5 grep -q running "$WORK/broker.log"
	: >"$PUBLISHED"
	mosquitto_sub "${LOGIN[@]}" -v -t '#' >>"$PUBLISHED" 2>/dev/null &
	SUBSCRIBER=$!
	disown
	wait_until 5 grep -q 'New client' "$WORK/broker.log"
}

stop_broker() {
	[ -z "${BROKER-}" ] || kill -9 "$SUBSCRIBER" "$BROKER"
	BROKER=
}

# latest TOPIC
latest() {
	local topic payload last=
	while read -r topic payload; do
		[ "$topic" != "$1" ] || last=$payload
	done <"$PUBLISHED"
	echo "$last"
}

# latest_has TOPIC TEXT
latest_has() {
	[[ $(latest "$1") == *"$2"* ]]
}

# retained TOPIC: what a subscriber who comes now is told, as lines of topic and payload.
retained() {
	mosquitto_sub "${LOGIN[@]}" -v --retained-only -W 1 -t "$1" 2>/dev/null || [ $? = 27 ]
}

clean_up_bell() {
	systemctl stop bioinput-bell
	stop_broker
	modprobe -r gpio-emulator
	rm -rf /var/lib/bioinput-bell /etc/bioinput/mqtt-password
}
