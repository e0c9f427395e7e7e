# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
. tests/system/survive/lib.sh

state=/var/lib/bioinput
mkdir -p $state
mount -t tmpfs -o size=64k tmpfs $state
start_holding
pid=$(pgrep -x bioinputd)

works_despite "the clock put forward a year" "date -s '+1 year' >/dev/null" :
works_despite "the clock put back" "date -s '-1 year' >/dev/null" :

# disk_fails NAME VALUE CAUSE CURE REGEX
disk_fails() {
	: >"$HEARD"
	eval "$3"
	refuses "$1: a change says that it is not saved" "$5" bioinput set "Input.Sensitivity=$2"
	equal "$1: yet it is in force" "$2" "$(bioinput settings Input.Sensitivity)"
	check "$1: the switch goes on working" drags
	matches "$1: the person is told" "cannot be saved" "$(notices)"
	eval "$4"
	check "$1: it is saved once the disk allows" wait_until 2 grep -q "Sensitivity=$2" $state/tuned.conf
}
disk_fails "a full disk" 6 "cat /dev/zero >$state/filler 2>/dev/null" "rm $state/filler" "No space"
disk_fails "a read-only disk" 4 "mount -o remount,ro $state" "mount -o remount,rw $state" "Read-only"

works_despite "a frozen journal" "pkill -STOP systemd-journal" "pkill -CONT systemd-journal"
works_despite "a frozen bus" "pkill -STOP -x dbus-daemon" "pkill -CONT -x dbus-daemon"
works_despite "a dead bus" "systemctl stop dbus.socket dbus.service" "systemctl start dbus.service"
check "the daemon joins the new bus" wait_until 2 is_working
matches "a dead bus: the person is told" "display is cut off" "$(call GetView)"
same "the daemon lived through them all" "$pid" "$(pgrep -x bioinputd)"
systemctl stop bioinputd
umount $state
