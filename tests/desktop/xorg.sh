# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# Xorg with libinput, a window manager, no compositor, and xterm.
export DESKTOP=xorg

on_desktop() {
	DISPLAY=:0 "$@"
}

take_screenshot() {
	on_desktop look "$@"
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
wake_the_screen
end_session
