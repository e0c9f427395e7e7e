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
prints_nothing "with no false event" watched events

# Unbuffered, so that the file shows when the first block has come.
bioinput-inspect stdbuf -o0 iio_readdev -b 20 -s 3000 ads1298 voltage0 >"$WORK/scans" 2>/dev/null &
inspection=$!
wait_until 10 test -s "$WORK/scans"
wait_until 2 is_working
check "through bioinput-inspect, the daemon clicks meanwhile" contraction_clicks 2
must kill -0 $inspection
finds_nothing "and nothing listens on the machine's network" grep ' 0A ' /proc/net/tcp*
wait $inspection
equal "iio_readdev gets every scan that it asked for" "0 12000" "$? $(stat -c %s "$WORK/scans")"
check "afterwards the daemon has the chip again" wait_until 3 is_working
prints_nothing "and has logged no error" messages err
