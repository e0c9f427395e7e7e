# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# Inspecting must not take the mouse away.

streaming() {
	[ "$(cat /sys/bus/iio/devices/iio:device*/buffer/enable)" = 1 ]
}

start_working Sound.Enabled=no
began=$(now)
refuses "iio_readdev beside the daemon is refused" "busy" iio_readdev -u local: -s 10 ads1298
wait_until 2 streaming
within "the daemon's stream is back within a second" 0 1 "$(since "$began")"
wait_until 2 is_working
equal "with no false event" "" "$(events)"

bioinput-inspect iio_readdev -b 20 -s 3000 ads1298 voltage0 >"$WORK/scans" 2>/dev/null &
inspection=$!
wait_until 10 test -s "$WORK/scans"
wait_until 2 is_working
person press 1 0.5
check "through bioinput-inspect, the daemon clicks meanwhile" wait_until 2 events_are BTN_LEFT=1 BTN_LEFT=0
equal "and nothing listens on the machine's network" "" "$(grep -h ' 0A ' /proc/net/tcp*)"
wait $inspection
equal "iio_readdev gets every scan that it asked for" "0 12000" "$? $(stat -c %s "$WORK/scans")"
check "afterwards the daemon has the chip again" wait_until 3 is_working
equal "and has logged no error" "" "$(messages err)"
