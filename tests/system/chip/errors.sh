# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# Each thing that can be wrong gives one message, which names the cure, and mends without a restart.

# says_once NAME REGEX
says_once() {
	wait_until 5 logged "$2"
	sleep 1.5
	equal "$1: said once" 1 "$(messages err | wc -l)"
	matches "$1: with the cure" "$2" "$(messages err)"
}

configure Input.Channels=1 Sound.Enabled=no
unplug
systemctl start bioinputd
says_once "a missing chip" "no ADS129x chip found. Check the board's power"
plug ads1298
attach_person
check "the chip is taken when it comes" wait_until 3 is_working

systemctl stop bioinputd
forget_messages
iio_readdev -u local: -b 100 ads1298 >/dev/null 2>&1 &
reader=$!
sleep 0.5
systemctl start bioinputd
says_once "a busy device" "busy. Another program is reading it. Stop that one"
equal "the other reader's stream is left alone" 1 "$(cat /sys/bus/iio/devices/iio:device*/buffer/enable)"
kill -9 $reader
wait $reader 2>/dev/null
check "the chip is taken when it is free" wait_until 3 is_working

systemctl stop bioinputd
forget_messages
chown root /dev/uinput
systemctl start bioinputd
says_once "no right to uinput" "/dev/uinput.*(rules|udev)"
udevadm trigger --settle /dev/uinput
sleep 1.5
check "the shipped rule mends it" contraction_clicks 3

configure Input.Sensitivity=7
check "systemctl reload succeeds" systemctl reload bioinputd
equal "and applies the change" 7 "$(bioinput settings Input.Sensitivity)"
forget_messages
configure Input.Sensitivity=high
refuses "a bad reload fails" "failed" systemctl reload bioinputd
says_once "a wrong setting" 'test.conf:8: Input.Sensitivity cannot be "high". Use a number from 1 to 10'
equal "the running settings are kept" 7 "$(bioinput settings Input.Sensitivity)"
check "and still work" is_working

systemctl stop bioinputd
sed -i '$d' /etc/bioinput/bioinput.conf.d/test.conf
mkdir -p /run/systemd/system/bioinputd.service.d
printf '[Service]\nEnvironment=BIOINPUT_INPUT_SENSITIVITY=3\n' >/run/systemd/system/bioinputd.service.d/set.conf
systemctl daemon-reload
systemctl start bioinputd
equal "a setting can be given in the unit" 3 "$(bioinput settings Input.Sensitivity)"
refuses "which a change does not silently lose to" "fixed in the unit" bioinput set Input.Sensitivity=4

bioinput set Sound.Enabled=yes
wait_until 3 is_working
sleep 0.5
echo 1 >"$CHIP/lead_off"
sleep 4
echo 0 >"$CHIP/lead_off"
equal "with no synthesiser installed, the voice's service stays up" active "$(systemctl is-active bioinput-speech)"
lacks "and has never failed" FAILURE journalctl -q -u bioinput-speech
