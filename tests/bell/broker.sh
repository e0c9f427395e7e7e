# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash disable=SC2119
. tests/bell/lib.sh

TLS=/opt/certificates
ALARM_ENTITY=homeassistant/binary_sensor/bioinput_guest/alarm/config

# line_is_prompt NAME
line_is_prompt() {
	local raised
	ask RaiseAlarm
	sleep 0.1
	raised=$(level)
	ask ClearAlarm
	sleep 0.1
	equal "$1 does not delay the line" "0 1" "$raised $(level)"
}

is_connected() {
	bell_says "broker is connected"
}

# is_refused REGEX NAME=VALUE...
is_refused() {
	must bioinput set "${@:2}"
	check "${*:2}: $1" comes_true 5 bell_says "broker is NOT WORKING: .*$1"
}

# The broker listens on only the second of these.
printf '%s localhost\n' ::1 127.0.0.1 >/etc/hosts
echo 'nameserver 127.0.0.1' >/etc/resolv.conf
add_gpio_chip
start_broker 'listener 8883 127.0.0.1' "certfile $TLS/localhost.pem" "keyfile $TLS/localhost.key"
start_daemon Bell.Line=GPIO2 Bell.DeadAfter=3
systemctl start bioinput-bell
wait_until 3 level_is 1
sleep 5
equal "with no broker set, none is contacted" 1 "$(grep -c 'New connection' "$WORK/broker.log")"

store_password wrong
is_refused "refuses the login" Mqtt.Broker=127.0.0.1 Mqtt.User=ward
chown root /etc/bioinput/mqtt-password
check "a password that it cannot read is reported" comes_true 5 bell_says "mqtt-password: cannot open"
store_password "$PASSWORD"$'\r'
check "a new password needs no restart" comes_true 5 is_connected
lacks "it is not among the settings" kettle call GetSettings
lacks "nor in the journal" kettle bell_journal
finds_nothing "nor in the bell's files" grep -r kettle /var/lib/bioinput-bell /run/bioinput-bell

ask RaiseAlarm
sleep 1
matches "the state is retained, with its cause and time" \
	'\{"alarm":true,"cause":"call","since":"20[0-9-]{8}T[0-9:]{8}Z","line_failed":false\}$' \
	"$(retained $STATE)"
equal "and so is the availability" "$AVAILABILITY online" "$(retained $AVAILABILITY)"
systemctl stop bioinputd
sleep 6
check "a call stays a call when the daemon dies" latest_has $STATE '"cause":"call"'
systemctl start bioinputd
ask ClearAlarm
bioinput set Bell.Line=GPIO9
check "a line that has failed is published" comes_true 2 latest_has $STATE '"line_failed":true'
bioinput set Bell.Line=GPIO2
sleep 2
: >"$PUBLISHED"
sleep 40
prints_nothing "while nothing changes, nothing is published" cat "$PUBLISHED"

retained 'homeassistant/#' | cut -d' ' -f2- >"$WORK/entities"
equal "six entities of one device are retained" "6 1" \
	"$(jq -sr '[(map(.unique_id) | unique | length), (map(.device) | unique | length)] | join(" ")' \
		"$WORK/entities")"
same "their templates use every key of the state" "$(retained $STATE | cut -d' ' -f2 | jq -r 'keys[]')" \
	"$(grep -oP 'value_json\.\K\w+' "$WORK/entities" | sort -u)"
equal "only the connection's stays available without the appliance" "$AVAILABILITY" \
	"$(jq -r 'select(.availability_topic | not) | .state_topic' "$WORK/entities")"
bioinput set General.Language=es
check "their names are in the carer's language" comes_true 3 latest_has $ALARM_ENTITY '"name":"Alarma"'

bioinput set Mqtt.Topic=casa/habitación
check "a new topic is used" comes_true 3 latest_has casa/habitación/availability online
equal "the old one keeps only its last will" "$AVAILABILITY offline" "$(retained 'bioinput/#')"
equal "and the old entities go" casa_habitacic3b3n "$(retained 'homeassistant/#' | cut -d/ -f3 | sort -u)"
bioinput set Mqtt.Discovery=
sleep 2
prints_nothing "discovery can be turned off" retained 'homeassistant/#'
is_refused "Leave out" Mqtt.Topic=a/#
is_refused "only a host name" Mqtt.Topic= Mqtt.Broker=127.0.0.1:1883

is_refused "nothing would be encrypted" Mqtt.Broker=localhost Mqtt.CaFile=$TLS/localhost.pem
bioinput set Mqtt.Tls=yes
check "TLS connects" comes_true 8 is_connected
check "on its own port" grep -q 'New connection.*port 8883' "$WORK/broker.log"
ask RaiseAlarm
check "and carries a call" comes_true 2 latest_has $STATE '"cause":"call"'
ask ClearAlarm
is_refused "TLS failed" Mqtt.CaFile=$TLS/other.pem
is_refused "TLS failed" Mqtt.CaFile=
is_refused "TLS failed" Mqtt.CaFile=$TLS/localhost.pem Mqtt.Broker=127.0.0.1
is_refused "cannot open" Mqtt.CaFile=$TLS/absent.pem
is_refused "Mqtt.Port" Mqtt.CaFile=$TLS/localhost.pem Mqtt.Broker=localhost Mqtt.Port=1883
mkdir -p /usr/lib/ssl
cp $TLS/localhost.pem /usr/lib/ssl/cert.pem
bioinput set Mqtt.CaFile= Mqtt.Port=0
check "the system's authorities are trusted" comes_true 8 is_connected
rm /usr/lib/ssl/cert.pem
bioinput set Mqtt.Tls=no
wait_until 5 is_connected

pid=$(bell_pid)
stop_broker
check "a dead broker is reported" comes_true 5 bell_says "Connection refused"
line_is_prompt "a dead broker"
ask RaiseAlarm
start_broker
check "when it is back, it hears of a call made meanwhile" comes_true 5 latest_has $STATE '"cause":"call"'
ask ClearAlarm

kill -STOP "$BROKER"
line_is_prompt "a hung broker"
check "it is noticed" comes_true 35 bell_says "does not answer"
sleep 40
kill -CONT "$BROKER"
check "and connected to again" comes_true 20 is_connected
sleep 2
equal "with no stale last will" "$AVAILABILITY online" "$(retained $AVAILABILITY)"

# A name server that never answers, and a port whose queue is full, so that connect() hangs.
perl -MIO::Socket::INET -e '
	my @held = (IO::Socket::INET->new(LocalAddr => "127.0.0.1:53", Proto => "udp"),
		IO::Socket::INET->new(LocalAddr => "127.0.0.1:1999", Listen => 1));
	push @held, IO::Socket::INET->new("127.0.0.1:1999") while 1' &
silent=$!
disown
sleep 1
bioinput set Mqtt.Broker=broker.invalid
sleep 1
check "a name server is waited for" bell_says Connecting
line_is_prompt "and that"
check "the name is reported" comes_true 30 bell_says "cannot be looked up"
bioinput set Mqtt.Broker=127.0.0.1 Mqtt.Port=1999
check "a host that does not answer is given up" comes_true 35 bell_says "does not answer"
sleep 4
line_is_prompt "and that"
bioinput set Mqtt.Port=0
check "nor does it hold up the next setting" comes_true 2 is_connected
kill "$silent"
same "the bell has outlived all that" "$pid" "$(bell_pid)"

systemctl stop bioinput-bell bioinputd
equal "a stopped bell is offline" "$AVAILABILITY offline" "$(retained $AVAILABILITY)"
: >"$PUBLISHED"
systemctl start bioinput-bell
wait_until 8 latest_has $AVAILABILITY online
equal "with no daemon it knows its broker, and calls before it is online" \
	"not-running online" "$(grep -oE 'not-running|online|"alarm":false' "$PUBLISHED" | xargs)"

clean_up_bell
