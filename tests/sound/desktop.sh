# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# The alarm through the overlay, while the daemon or the sound server is in trouble.
. tests/system/outputs/lib.sh
. tests/desktop/lib.sh

shows_notice() {
	XDG_RUNTIME_DIR=/run/session WAYLAND_DISPLAY=wayland-1 grim -l 1 /out/backup-alarm.png &&
		look /out/backup-alarm.png ffe9c2
}

useradd -m -G bioinput,video,audio person
install -d -o person -m 700 /run/session
# A device that only this account has, so that the daemon cannot be what plays on it.
cat >/home/person/.asoundrc <<END
pcm.!default { type file; file "/home/person/played"; format raw; slave.pcm null }
END
cat >"$WORK/sway.conf" <<END
output * resolution ${WIDTH}x$HEIGHT@30Hz
xwayland disable
swaybg_command -
exec bioinput-overlay
END

plug_card
configure Source.Location=generator: Source.Rate=250 Output.Device=none Sound.Enabled=no \
	General.AlarmAfter=5
systemctl start bioinputd
in_session sway -E WLR_BACKENDS=headless -E WLR_RENDERER=pixman -E WLR_HEADLESS_OUTPUTS=1 \
	sway -c "$WORK/sway.conf"
call RaiseAlarm
check "with no sound server the overlay plays on ALSA's default" wait_until 30 test -s /home/person/played
call ClearAlarm
sleep 3.5
must start_sound_server

call RaiseAlarm
sleep 1
systemctl stop music sound
check "the alarm goes on when the sound server dies" alarm_is_heard
call ClearAlarm
sleep 3.5
must start_sound_server
call RaiseAlarm
sleep 1
check "a sound server that is back is found again" alarm_is_heard
check "and keeps the card" desktop_has_card
call ClearAlarm

break_daemon
systemctl kill -s KILL bioinputd
wait_until 12 backup_alarm_sounds
sleep 1.5
check "a daemon that cannot start sounds the alarm through the desktop" alarm_is_heard
check "which has the card" desktop_has_card
check "and the overlay shows a notice" shows_notice
mend_daemon
end_session
