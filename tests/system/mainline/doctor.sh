# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# The doctor on the driver that click.sh has left loaded.

if [ ! -d /sys/module/ti_ads1298 ]; then
	skip "the doctor on mainline's driver" "click.sh has not run"
	return
fi

echo 1 >"$CHIP/noise"
configure Source.Channels=1 Source.Rate=250
report=$(bioinput doctor)
equal "the doctor finds no failure on mainline's driver" 0 $?
matches "it says what that driver lacks" "^WARNING +Module .*neither detached leads nor lost frames" "$report"
matches "times the frames without timestamps" "^ok +DRDY +2(49|50)" "$report"
equal "and skips the rest" "Frames Test" "$(awk '$1 == "skipped" { print $2 }' <<<"$report" | xargs)"

configure Source.Location=ip:127.0.0.1
refuses "it says when iiod is not there" "^FAILED +libiio .*iiod runs there" bioinput doctor
start_iiod
wait_until 5 iio_info -u ip:127.0.0.1
report=$(bioinput doctor)
matches "it warns of an iiod that drops its clients" "^WARNING +libiio .*iiod 0\.24" "$report"
matches "and reaches the electrodes through it" "^ok +Leads" "$report"
systemctl stop test-iiod
