# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash disable=SC2119
. tests/bell/lib.sh

wake_ups() {
	awk '/ctxt_switches/ { sum += $2 } END { print sum }' "/proc/$(bell_pid)"/task/*/status
}

# sleeps_on NAME
sleeps_on() {
	local before
	sleep 3
	before=$(wake_ups)
	sleep 15
	same "$1" "$before" "$(wake_ups)"
}

refuses "--check says when the service is not running" "enable --now bioinput-bell" \
	as_nobody bioinput-bell --check
systemctl start bioinput-bell
equal "it runs as its own user" bioinput-bell "$(stat -c %U "/proc/$(bell_pid)")"
within "systemd rates its exposure at 2.0 or less" 0 2.0 "$(exposure bioinput-bell)"
sleeps_on "not in use, it never wakes"
start_daemon
sleeps_on "nor beside a daemon"
echo "# not in use: $(grep -E '^(Pss|Anonymous):' "/proc/$(bell_pid)/smaps_rollup" | xargs)"
prints_nothing "and it stores nothing" ls /var/lib/bioinput-bell
refuses "--check says that it is not in use" "Not in use" bioinput-bell --check

bioinput set Bell.Line=GPIO2 Bell.DeadAfter=5
check "a missing line is reported" comes_true 3 bell_says "GPIO2 is NOT WORKING: there is no such"
refuses "--check then fails" "NOT WORKING" bioinput-bell --check
matches "the unit's status has it" "Status:.*NOT WORKING" "$(systemctl status bioinput-bell)"
sleep 3
equal "and the journal, once, as an error" 1 "$(bell_journal -p err | grep -c 'GPIO2 is NOT WORKING')"
add_gpio_chip
check "a chip that comes late is found" comes_true 3 level_is 1
refuses "the daemon's user may not open the chip" "Permission denied" \
	setpriv --reuid bioinput --regid bioinput --clear-groups cat /dev/gpiochip0

ln -s gpiochip0 /dev/gpiochip4
for place in gpiochip0:1=1 gpio-emulator:3=3 P8_4=4 GPIO2=2; do
	bioinput set "Bell.Line=${place%=*}"
	check "the line can be ${place%=*}" comes_true 2 level_is 1 "${place#*=}"
done
rm /dev/gpiochip4
equal "the lines before it were left calling" "0 0 0" "$(level 1) $(level 3) $(level 4)"
for wrong in 'NC=2 GPIO lines have this name' 'gpiochip0:7=no such' 'GPIO=no such'; do
	bioinput set "Bell.Line=${wrong%=*}"
	check "the line cannot be ${wrong%=*}" comes_true 2 bell_says "${wrong%=*} is NOT WORKING.*${wrong#*=}"
done
number=$(cat /sys/devices/platform/gpio-emulator/gpio/*/base)
echo "$number" >/sys/class/gpio/export
bioinput set Bell.Line=GPIO0
check "a line that is taken names its holder" comes_true 2 bell_says 'in use by "sysfs"'
echo "$number" >/sys/class/gpio/unexport
bioinput set Bell.Line=GPIO2
wait_until 2 level_is 1

for method in RaiseAlarm TestAlarm; do
	ask $method
	check "$method drops the line" comes_true 1 level_is 0
	before=$(edges)
	sleep 3
	equal "and it stays down" "0 $before" "$(level) $(edges)"
	ask ClearAlarm
	check "until the alarm is cleared" comes_true 1 level_is 1
done

bioinput set Bell.Repeat=2 Bell.Pulse=0.5
ask RaiseAlarm
sleep 0.2
pattern=
for _ in $(seq 12); do
	pattern+=$(level)
	sleep 0.5
done
equal "a wireless bell gets 0.5 s pulses, 2 s apart" 011101110111 "$pattern"
ask ClearAlarm
sleep 1
before=$(edges)
sleep 5
equal "and none after the alarm" "1 $before" "$(level) $(edges)"
bioinput set Bell.Repeat=600
ask TestAlarm
sleep 2
before=$(edges)
ask RaiseAlarm
sleep 2
equal "a call during a test does not wait for the next pulse" 2 $(($(edges) - before))
ask ClearAlarm
bioinput set Bell.Repeat=2 Bell.Pulse=5
before=$(edges)
ask RaiseAlarm
sleep 12
equal "a pulse longer than Bell.Repeat still repeats" 5 $(($(edges) - before))
ask ClearAlarm
bioinput set Bell.Repeat=0

before=$(edges)
kill -9 "$(systemctl show -P MainPID bioinputd)"
sleep 7
equal "a crash that the daemon comes back from does not call" "1 $before" "$(level) $(edges)"
ask RaiseAlarm
wait_until 1 level_is 0
before=$(edges)
systemctl restart bioinputd
systemctl reload bioinput-bell
sleep 3
equal "a call goes on unbroken through an upgrade" "0 $before" "$(level) $(edges)"
ask ClearAlarm
wait_until 1 level_is 1

before=$(edges) pid=$(bell_pid)
program=/usr/local/bin/bioinput-bell
mv $program "$WORK/program"
cp /bin/false $program
refuses "a reload refuses a program that cannot start" "failed" systemctl reload bioinput-bell
cp --remove-destination "$WORK/program" $program
must systemctl reload bioinput-bell
sleep 8
check "a reload runs the newly installed program" test "/proc/$pid/exe" -ef $program
equal "and neither touched the line" "1 $before" "$(level) $(edges)"

mkdir /run/systemd/system/bioinputd.service.d
printf '[Service]\nWatchdogSec=0\n' >/run/systemd/system/bioinputd.service.d/test.conf
systemctl daemon-reload
systemctl restart bioinputd
for unit in bioinputd dbus; do
	sleep 2
	hung=$(systemctl show -P MainPID $unit)
	kill -STOP "$hung"
	check "a hung $unit calls" comes_true 8 level_is 0
	sleep 7
	kill -CONT "$hung"
	check "until it answers again" comes_true 5 level_is 1
	same "and it did not hang the bell" "$pid" "$(bell_pid)"
done
before=$(edges)
systemctl restart dbus
sleep 7
equal "a restart of the bus does not call" "1 $before" "$(level) $(edges)"

for persist in Y N; do
	echo $persist >/sys/module/gpio_emulator/parameters/persist
	for active in 1 0; do
		bioinput set Bell.ActiveLow=$((1 - active))
		wait_until 5 level_is $active
		kill -9 "$(bell_pid)"
		check "persist=$persist, active at $active: a killed bell calls" \
			comes_true 1 level_is $((1 - active))
		sleep 1
		equal "and the line stays there" $((1 - active)) "$(level)"
		check "until it has started again" comes_true 4 level_is $active
	done
done
echo Y >/sys/module/gpio_emulator/parameters/persist
bioinput set Bell.ActiveLow=no
wait_until 2 level_is 1

systemctl stop bioinputd
mv /var/lib/bioinput/tuned.conf "$WORK"
rm -f /var/lib/bioinput/last-good-*
echo damaged >/var/lib/bioinput/tuned.conf
systemctl start bioinputd
sleep 3
equal "a daemon that lost its settings has no line" '[]' "[$(bioinput settings Bell.Line)]"
equal "but the bell keeps it" 1 "$(level)"
cp "$WORK/tuned.conf" /var/lib/bioinput/tuned.conf
bioinput reload

mount -t tmpfs -o size=4k none /var/lib/bioinput-bell
must systemctl restart bioinput-bell
wait_until 3 test -s /var/lib/bioinput-bell/settings.conf
bioinput set Bell.Line=GPIO3
wait_until 3 level_is 1 3
matches "a full disk is reported" "settings.conf: cannot write" "$(bell_journal)"
kill -9 "$(bell_pid)"
check "and a killed bell still calls on the new line" comes_true 1 level_is 0 3
systemctl stop bioinput-bell
umount /var/lib/bioinput-bell
bioinput set Bell.Line=GPIO2 Bell.Repeat=2 Bell.Pulse=1
systemctl start bioinput-bell
wait_until 3 level_is 1
systemctl stop bioinput-bell
equal "a stopped bell calls" 0 "$(level)"

# As after a reboot.
systemctl stop bioinputd
modprobe -r gpio-emulator
add_gpio_chip
systemctl start bioinput-bell
sleep 3
equal "with no daemon it knows its line, and does not raise it" "0 1" "$(level) $(edges)"
sleep 10
within "and then rings a wireless bell again and again" 7 10 "$(edges)"

systemctl stop bioinput-bell
rm /var/lib/bioinput-bell/*
configure Bell.Line=GPIO0 Input.Nonsense=1
systemctl start bioinput-bell
check "if it has never met the daemon, it finds the line in /etc" bell_says "GPIO0 is working"

clean_up_bell
