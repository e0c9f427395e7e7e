# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# The alarm of a daemon that cannot start. desktop.sh hears it through a desktop.
. tests/system/outputs/lib.sh

is_silent() {
	heard sleep 1.5
	[ ! -s "$WORK/heard" ]
}

wakings() {
	awk '/^voluntary/ { print $2 }' "/proc/$(systemctl show -P MainPID bioinput-backup-alarm)/status"
}

stops_sounding() {
	wait_until "$1" eval '! backup_alarm_sounds' && is_silent
}

# Shift goes down and up on the machine's own keyboard. evdev takes whole events only.
press_real_key() {
	local time='\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0' value
	for value in 1 0; do
		printf '%b' "$time" "\\x01\\0\\x2a\\0\\x0$value\\0\\0\\0" "$time" '\0\0\0\0\0\0\0\0'
	done | dd status=none iflag=fullblock bs=96 of="$(echo /dev/input/by-path/*-kbd)"
}

plug_card
configure Source.Location=generator: Source.Rate=250 Output.Device=none Sound.Enabled=no \
	General.AlarmAfter=7
systemctl start bioinputd
sleep 5
before=$(wakings)
sleep 2
same "while the daemon runs, the backup alarm never wakes" "$before" "$(wakings)"
lacks "the daemon does not link libpulse" libpulse ldd /usr/local/bin/bioinputd
lacks "and the backup alarm does not share its larger libraries" 'libiio|lapack|fftw|cairo' \
	ldd /usr/local/libexec/bioinput/bioinput-backup-alarm

systemctl stop bioinputd
sleep 9
check "a deliberate stop sounds nothing" is_silent

break_daemon
began=$(now)
systemctl start --no-block bioinputd
wait_until 15 backup_alarm_sounds
within "a daemon that cannot start is given General.AlarmAfter" 7 12 "$(since "$began")"
check "and then the alarm sounds" alarm_is_heard
refuses "the status says why" "cannot start.*bioinput alarm clear" bioinput status
refuses "someone outside the group cannot clear it" . as_nobody bioinput alarm clear
check "\"bioinput alarm clear\" is taken" bioinput alarm clear
check "and silences it" stops_sounding 1
sleep 8
check "for the rest of this outage" is_silent

mend_daemon
systemctl restart bioinputd
bioinput set General.AlarmAfter=600
bioinput alarm raise
sleep 4
break_daemon
systemctl kill -s KILL bioinputd
check "a call that the daemon's death cut off goes on" wait_until 8 backup_alarm_sounds
mend_daemon
check "the backup alarm stops once the daemon runs" wait_until 10 eval '! backup_alarm_sounds'
check "which has the call still" status_is '.alarm_cause == "call"'
bioinput alarm clear
bioinput set General.AlarmAfter=1

# Two commands to start are the commonest mistake in a unit, and systemd then tries neither.
break_daemon ExecStart=/bin/false
systemctl kill -s KILL bioinputd
check "a broken unit sounds it too" wait_until 12 backup_alarm_sounds
printf '%s\n' 'wait 1' 'text a' 'wait 0.5' | perform Sound.Enabled=no
check "a key from bioinput's own keyboard does not silence it" backup_alarm_sounds
press_real_key
check "any other key does" stops_sounding 1

break_daemon
systemctl start --no-block bioinputd
wait_until 3 test -d /run/bioinput
systemctl restart bioinput-backup-alarm
wait_until 12 backup_alarm_sounds
systemctl stop bioinputd
check "stopping the daemon silences it" stops_sounding 2
mend_daemon

systemctl -q enable --runtime bioinputd
equal "it is enabled along with the daemon" enabled-runtime "$(systemctl is-enabled bioinput-backup-alarm)"
systemctl -q disable --runtime bioinputd
modprobe -r snd-aloop
