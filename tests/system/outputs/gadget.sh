# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# The guest is both ends of the cable: dummy_hcd joins a device controller to a host controller,
# and the kernel's own HID driver reads the gadget back.
. tests/system/outputs/lib.sh

PORT=/sys/bus/usb/devices/1-0:1.0/usb1-port1
HOST=/sys/bus/usb/devices/1-1

is_enumerated() {
	[ "$(grep -c '^N: .*USB switch' /proc/bus/input/devices)" = 4 ]
}

wait_for_host() {
	wait_until 10 is_enumerated && udevadm settle && sleep 1
}

suspend_host() {
	echo 0 >$HOST/power/autosuspend_delay_ms
	echo auto >$HOST/power/control
	wait_until 5 grep -qx suspended $HOST/power/runtime_status
}

keep_host_awake_once_woken() {
	echo 60000 >$HOST/power/autosuspend_delay_ms
}

unplug_host() {
	echo 1 >$PORT/disable
}

plug_host() {
	echo 0 >$PORT/disable
}

# sends NAME 'EVENTS' LINE...
sends() {
	: >"$EVENTS"
	tell "${@:3}" 'wait 0.6'
	prints "$1" "$2" watched host_events
}

# Without the scan codes and fine wheel steps that the host adds.
host_events() {
	events | xargs -n1 | sed '/MSC_\|_HI_RES\|=2$/d' | xargs
}

refuses "without a device port, the set-up says what to do" dtoverlay=dwc2 \
	/usr/local/libexec/bioinput/bioinput-gadget start
start_performing Output.Device=gadget Output.Layout=es
matches "until it is set up, the trouble names the unit" bioinput-gadget "$(ask trouble)"

systemctl -q enable bioinput-gadget
modprobe dummy_hcd
check "the unit starts when the port appears, and the host finds four HID devices" wait_for_host
equal "they are a keyboard, two mice and a joystick" "JOYSTICK KEYBOARD MOUSE MOUSE" \
	"$(for device in "$HOST"/*/0003*/input/input*; do udevadm info -q property "$device"; done |
		sed -n 's/^ID_INPUT_\(.*\)=1$/\1/p' | grep -vx KEY | sort | xargs)"
equal "only the daemon may write to them" "bioinput 600" "$(stat -c '%U %a' /dev/hidg* | sort -u)"
equal "the trouble clears by itself" none "$(ask trouble)"

sends "accents, Shift and AltGr" "KEY_LEFTSHIFT=1 KEY_EQUAL=1 KEY_EQUAL=0 KEY_LEFTSHIFT=0 \
KEY_APOSTROPHE=1 KEY_APOSTROPHE=0 KEY_E=1 KEY_E=0 KEY_RIGHTALT=1 KEY_E=1 KEY_E=0 KEY_RIGHTALT=0" 'text ¿é€'
sends "a drag" "BTN_LEFT=1 REL_X=127 REL_Y=-5 REL_X=73 BTN_LEFT=0" \
	'button 272 1' 'move 200 -5' 'button 272 0'
sends "the other buttons" "BTN_RIGHT=1 BTN_RIGHT=0 BTN_MIDDLE=1 BTN_MIDDLE=0" \
	'button 273 1' 'button 273 0' 'button 274 1' 'button 274 0'
sends "scrolling down and right" "REL_WHEEL=-1 REL_HWHEEL=3" 'scroll 3 1'
sends "pointing" "ABS_X=8192 ABS_Y=32767" 'point 0.25 1'
sends "a game axis" "ABS_Y=-32767 ABS_Y=0" 'axis 1 -1' 'wait 0.1' 'axis 1 0'

keys=(Escape F{1..12} Print Scroll_Lock Pause Insert Home Prior Delete End Next Right Left Down Up
	Menu Tab Return BackSpace Super_L Control_R KP_Enter XF86AudioRaiseVolume)
lines=("text abcdefghijklmnñopqrstuvwxyz 1234567890'¡+ç,.-<º\`")
for key in "${keys[@]}"; do
	lines+=("key $key 1" "key $key 0")
done
: >"$EVENTS"
printf '%s\n' 'wait 0.5' "${lines[@]}" 'wait 3' | perform Output.Layout=es
matches "uinput sends the keys, to the last" 'KEY_Z=1 .* KEY_VOLUMEUP=0$' "$(events)"
sends "every key is the same through USB as through uinput" "$(events)" "${lines[@]}" 'wait 3'

tell 'key a 1' 'button 272 1' 'wait 0.1'
unplug_host
tell 'wait 0.5' 'text lost' 'key b 1' 'move 50 50' 'wait 0.5'
matches "unplugged, it says so" 'Check the cable' "$(ask trouble)"
: >"$EVENTS"
plug_host
wait_for_host
sleep 1.5
prints_nothing "plugged in again, nothing stale or held arrives" eval "watched host_events | xargs -n1 | sed /=0/d"
sends "and new keys do, with no old one in their report" "KEY_C=1 KEY_C=0" 'text c'

check "the host suspends the gadget" suspend_host
tell 'wait 0.5' 'move 50 50' 'wait 0.5'
matches "asleep, it says so" asleep "$(ask trouble)"
keep_host_awake_once_woken
sends "a press wakes the host, which gets neither it nor the movement" "" 'text x' 'wait 1'
sends "and then keys arrive" "KEY_D=1 KEY_D=0" 'text d'
suspend_host
tell 'wait 0.5' 'point 0.5 0.5'
keep_host_awake_once_woken
sends "a place chosen meanwhile is taken up, so that the next click lands on it" \
	"ABS_X=16384 ABS_Y=16384" 'button 272 1' 'button 272 0' 'wait 0.5'
within "no call ever blocked" 0 20 "$(ask slowest)"

tell 'key a 1' 'wait 0.1'
{ kill -KILL "$PERFORM_PID" && wait "$PERFORM_PID"; } 2>/dev/null
configure Output.Device=gadget Sound.Enabled=no
start_holding
prints_nothing "the next daemon lets go of what a killed one held" watched held
check "a contraction clicks on the host, from inside the sandbox" drags

sleep 0.5
begin_drag
unplug_host
sleep 0.5
prints_nothing "unplugged in mid-drag: no button stays down" watched held
# This controller does not report the cable, so the daemon learns of it from the next event.
person effort 1 0
check "unplugged in mid-drag: the person is told" told 'Check the cable'
plug_host
recovers "unplugged in mid-drag" has_no_problem
wait_for_host
matches "unplugged in mid-drag: no false event" '^BTN_LEFT=1( BTN_LEFT=0)?$' "$(events)"
check "unplugged in mid-drag: the switch works" drags

# Linux does not suspend a mouse whose button is down.
suspend_host
check "asleep: the person is told" told asleep
keep_host_awake_once_woken
: >"$EVENTS"
person press 1 0.5
recovers asleep has_no_problem
sleep 1
prints_nothing "asleep: the press that wakes it does not click" watched events
check "asleep: the switch works" drags

systemctl restart bioinput-gadget
wait_for_host
wait_until 10 is_working
check "it works after the gadget is set up afresh" drags

systemctl -q disable --no-reload --now bioinput-gadget
prints_nothing "stopping the unit leaves nothing behind" ls /sys/kernel/config/usb_gadget
modprobe -r dummy_hcd
