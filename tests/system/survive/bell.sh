# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash disable=SC2119
# From the electrodes to the relay's line and the broker. "make check-bell" has the rest.
. tests/bell/lib.sh

must add_gpio_chip
start_broker
store_password "$PASSWORD"
systemctl start bioinput-bell
start_working Source.Rate=500 General.AlarmAfter=3
equal "until it is set up, the bell leaves the line alone" z "$(level)"

must bioinput set Bell.Line=GPIO2 Bell.DeadAfter=4 Mqtt.Broker=127.0.0.1 Mqtt.User=ward
check "a setting makes it hold the line" comes_true 2 level_is 1
check "and log in to the broker" comes_true 5 latest_has $AVAILABILITY online
equal "where no alarm sounds" '{"alarm":false,"cause":null,"since":null,"line_failed":false}' \
	"$(latest $STATE)"
# The unit's status learns of the broker once a second.
check "--check finds all working" comes_true 2 bioinput-bell --check

echo 1 >"$CHIP/lead_off"
check "a lead that stays off drops the line" comes_true 10 level_is 0
check "and reaches the broker" comes_true 2 latest_has $STATE '"alarm":true,"cause":"lost-input"'
same "with the daemon's time" "$(status_field '.alarm_since | todate')" "$(latest $STATE | jq -r .since)"
echo 0 >"$CHIP/lead_off"
must bioinput set General.AlarmAfter=0 Source.Devices=absent
stop_feeding
ask ClearAlarm
check "clearing the alarm takes the line up again" comes_true 2 level_is 1

: >"$PUBLISHED"
mosquitto_pub "${LOGIN[@]}" -t homeassistant/status -m online
check "Home Assistant is told of the entities when it starts" \
	comes_true 2 latest_has homeassistant/binary_sensor/bioinput_guest/alarm/config "\"$STATE\""

before=$(edges)
must systemctl restart bioinputd
must systemctl reload bioinput-bell
sleep 6
equal "an upgrade's restart of the daemon and reload of the bell never drop the line" \
	"1 $before" "$(level) $(edges)"

kill -STOP "$(bell_pid)"
check "a hung bell calls, on a chip that keeps a released level" comes_true 8 level_is 0
check "and the broker publishes its last will" comes_true 1 latest_has $AVAILABILITY offline
check "systemd brings it back" comes_true 5 level_is 1

systemctl stop bioinputd
check "a dead daemon calls" comes_true 6 level_is 0
check "over MQTT too" comes_true 2 latest_has $STATE '"alarm":true,"cause":"not-running"'
refuses "and --check says why" "bioinputd is not running" bioinput-bell --check

clean_up_bell
