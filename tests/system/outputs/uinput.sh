# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# What udev and libinput will make of the devices.
. tests/system/outputs/lib.sh

kinds() {
	local name
	name=$(grep -lx "bioinput $1" /sys/class/input/input*/name) || return
	udevadm info -q property "${name%/name}" | sed -n 's/^ID_INPUT_\(.*\)=1$/\1/p' | sort | xargs
}

start_performing Gamepad.X=input1
udevadm settle
equal "the pointer is a mouse" MOUSE "$(kinds pointer)"
equal "the absolute pointer is a mouse, not a touchscreen" MOUSE "$(kinds 'absolute pointer')"
equal "the keyboard is a whole keyboard" "KEY KEYBOARD" "$(kinds keyboard)"
equal "the axes are a joystick" JOYSTICK "$(kinds axes)"

sleep 0.5
tell 'button 272 1' 'button 272 0' 'button 272 1' 'button 272 0' 'wait 0.3'
within "a double click's edges are further apart than libinput's 25 ms of debouncing" 0.035 0.06 \
	"$(awk 'NR > 1 && (!least || $1 - last < least) { least = $1 - last } { last = $1 }
		END { print least }' "$EVENTS")"
: >"$EVENTS"
tell 'key A 1' 'wait 0.1'
wait_until 2 events_are KEY_LEFTSHIFT=1 KEY_A=1
equal "a capital holds Shift down too" "KEY_A KEY_LEFTSHIFT" "$(held | sort | xargs)"
# The reader is busy for a moment, as a desktop that is drawing may be.
watcher=$(pgrep -x watch-events)
must kill -STOP "$watcher"
{ sleep 0.07 && kill -CONT "$watcher"; } &
stop_performing
sleep 0.2
equal "on stopping, a slow reader gets both releases, the letter's first" \
	"KEY_LEFTSHIFT=1 KEY_A=1 KEY_A=0 KEY_LEFTSHIFT=0" "$(events)"

started=$(now)
start_performing Output.Layout=es
within "the devices and a layout with dead keys are ready in half a second" 0 0.5 "$(since "$started")"
echo "# ready in $(since "$started") s"
lacks "there is no joystick unless one is asked for" 'bioinput axes' cat /sys/class/input/input*/name
stop_performing

refuses "without permission, it names the udev rule" '70-bioinput.rules' as_nobody perform
mv /dev/uinput /dev/uinput.away
refuses "without uinput, it names the module" 'modprobe uinput' perform
mv /dev/uinput.away /dev/uinput
