# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# sway with libinput, drawing in software on a screen that nobody sees, and foot.
. tests/system/outputs/lib.sh
export DESKTOP=sway
NOTICE=ffe9c2

take_screenshot() {
	XDG_RUNTIME_DIR=/run/session WAYLAND_DISPLAY=wayland-1 grim -l 1 "$1" && look "$@"
}

cat >"$WORK/sway.conf" <<END
output * resolution ${WIDTH}x$HEIGHT@30Hz
input type:keyboard xkb_layout es
default_border none
xwayland disable
swaybg_command -
exec foot -o pad=0x0 -o workers=0 /opt/tests/desktop/terminal $RECEIVED
exec bioinput-overlay
END

begin_session
in_session sway -E WLR_BACKENDS=headless,libinput -E WLR_RENDERER=pixman -E WLR_HEADLESS_OUTPUTS=1 \
	sway -c "$WORK/sway.conf"
use_the_desktop

# The rest does not depend on the desktop, so it is tested on this one alone.
has_contact() {
	sleep 3
	shows back "$GROUND" && ! shows back "$NOTICE"
}

systemctl stop bioinputd
check "the overlay shows that the daemon is gone" wait_to_show gone "$NOTICE"
systemctl start bioinputd
check "and finds it again" has_contact
systemctl stop dbus.socket dbus.service
check "it shows that the bus is gone" wait_to_show gone "$NOTICE"
systemctl start dbus.socket dbus.service
check "and finds that again too" has_contact
pkill -SEGV -nx bioinput-overla
check "it comes back from a crash" has_contact

plug_card
in_session sound dbus-run-session sh -c 'pipewire & sleep 1; wireplumber'
in_session music -p Restart=always -p RestartSec=1 -p StartLimitIntervalSec=0 aplay -q -f dat /dev/zero
desktop_has_card() {
	[[ $(ps -o comm= "$(awk '/^owner_pid/ { print $3 }' /proc/asound/Loopback/pcm0p/sub0/status)") == pipewire ]]
}
sleep 4
check "PipeWire takes the sound card" wait_until 20 desktop_has_card
call RaiseAlarm
sleep 1
check "the alarm sounds through the desktop" alarm_is_heard
check "and is shown" shows alarm a30f14
end_session
sleep 1
check "and goes on sounding when the desktop has gone" alarm_is_heard
call ClearAlarm
