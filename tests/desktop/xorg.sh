# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# Xorg with libinput, a window manager, no compositor, and xterm.
. tests/system/outputs/lib.sh
DESKTOP=xorg

take_screenshot() {
	DISPLAY=:0 look "$@"
}

cat >"$WORK/xorg.conf" <<END
Section "Device"
	Identifier "card"
	Driver "dummy"
	VideoRam 8192
EndSection
Section "Monitor"
	Identifier "monitor"
	HorizSync 1-200
	VertRefresh 1-200
	Modeline "small" 40 $WIDTH 2000 2010 2020 $HEIGHT 1200 1210 1220
EndSection
Section "Screen"
	Identifier "screen"
	Device "card"
	Monitor "monitor"
	SubSection "Display"
		Modes "small"
		Virtual $WIDTH $HEIGHT
	EndSubSection
EndSection
Section "Module"
	Disable "glx"
EndSection
END

begin_session
systemd-run -q --collect --slice desktop --unit xorg \
	/usr/lib/xorg/Xorg :0 -config "$WORK/xorg.conf" -ac -noreset -nolisten tcp -s 0 -logfile /out/xorg.log
wait_until 30 grep -q 'XINPUT.*bioinput absolute' /out/xorg.log
in_session manager -E DISPLAY=:0 matchbox-window-manager -use_titlebar no
sleep 1
in_session terminal -E DISPLAY=:0 xterm -b 0 -bw 0 -e /opt/tests/desktop/terminal "$RECEIVED"
in_session overlay -E DISPLAY=:0 bioinput-overlay
use_the_desktop

has_contact() {
	sleep 4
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
