# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# bioinput doctor, against each fault that the emulated board can have.

# examine [COMMAND]...: leaves the report in $report and the exit status in $status.
examine() {
	report=$("$@" bioinput doctor 2>&1)
	status=$?
	echo "$report" >>/out/doctor.txt
}

# finds NAME REGEX: a line of the last report.
finds() {
	matches "$1" "$2" "$report"
}

# replug CHIPS: as "plug", but leaves the daemon stopped.
replug() {
	plug "$1"
	systemctl stop bioinputd
}

# hum MICROVOLTS: nine seconds at 50 Hz on channel 1, at 1000 frames a second.
hum() {
	awk -v size="$1" 'BEGIN { print "time,IN1 (uV)"
		for (i = 0; i < 9000; i++) print i / 1000 "," size * sin(i * 0.31415927) }' \
		>"$WORK/hum.csv"
}

echo 1 >"$CHIP/noise"
start_working Source.Channels=1
examine
equal "a good board passes" 0 "$status"
equal "every step is taken, in order" \
	"Module Overlay libiio Chip Rights DRDY Frames Test Reference Supplies Noise Leads Hum Rights Daemon Pointer" \
	"$(awk '$1 == "ok" { print $2 }' <<<"$report" | xargs)"
finds "the rate is measured" '^ok +DRDY +1000\.0 frames'
finds "the test signal is 1 mV" '^ok +Test signal +(999|100[01]) uV'
finds "the supplies are read" '^ok +Supplies +AVDD is 3\.30 V and DVDD is 3\.30 V'
finds "the noise is the datasheet's" '^ok +Noise +0\.[34][0-9] to 0\.4[0-9] uV'
finds "this guest has no loudspeaker" '^WARNING +Loudspeaker +No sound card.*Plug in'
finds "and no synthesiser" '^WARNING +Speech .*Install speech-dispatcher'
check "the daemon has the chip back at once" wait_until 2 is_working
prints_nothing "and nothing was clicked" watched events

examine timeout -s INT 1.5
equal "the doctor is still at work when it is interrupted" 124 "$status"
check "an interrupted doctor gives the chip back too" wait_until 2 is_working
# Job control, or the kernel would discard the signal.
set -m
bioinput doctor >/dev/null &
set +m
sleep 0.7
wait_until 3 status_is '.state == "lent"'
must kill -TSTP $!
check "and so does one that is suspended with Ctrl-Z" wait_until 7 is_working
refuses "someone outside the group is told to use sudo" "sudo" as_nobody bioinput doctor
systemctl stop bioinputd
stop_feeding

iio=$(echo /sys/bus/iio/devices/iio:device*)
echo 0 >"$iio/buffer/enable"
echo 500 >"$iio/sampling_frequency"
echo temperature >"$iio/in_voltage4_source"
before=$(<"$CHIP/registers")
echo 1 >"$CHIP/lead_off"
echo 40 >"$CHIP/bad_status"
echo 50000 >"$CHIP/clock_ppm"
chgrp root /dev/iio:device*
chown root /dev/uinput
examine
equal "a failure makes the exit status 1" 1 "$status"
finds "a wrong clock" '^FAILED +DRDY +10[45][0-9] frames a second, not 1000.*CLKSEL'
finds "damaged frames" '^FAILED +Frames .*SCLK, DOUT and ground'
finds "a detached lead" '^FAILED +Leads +IN1 is off'
finds "no right to the chip" '^FAILED +Rights .*/dev/iio:device.*70-bioinput.rules'
finds "no right to uinput" '^FAILED +Rights .*/dev/uinput'
finds "a stopped daemon" '^WARNING +Daemon .*not running'
echo 0 >"$CHIP/lead_off"
same "the chip's settings are put back" "${before:0:54}" "$(head -c 54 "$CHIP/registers")"
echo 0 >"$CHIP/clock_ppm"
chgrp bioinput /dev/iio:device*
chown bioinput /dev/uinput

iio_readdev -b 100 ads1298 voltage0 >/dev/null 2>&1 &
reader=$!
wait_until 5 grep -qx 1 "$iio/buffer/enable"
examine
finds "a second reader is named" "^FAILED +Readers +iio_readdev \(process $reader\)"
equal "and its stream is left alone" 1 "$(<"$iio/buffer/enable")"
kill $reader
wait $reader

echo 1 >"$CHIP/drdy_cut"
examine
finds "a cut DRDY wire" '^FAILED +DRDY +No frames arrive; the chip converts but no frame arrives'
echo 0 >"$CHIP/drdy_cut"

echo 1 >"$CHIP/no_power"
examine
finds "a chip that has lost its power" '^FAILED +DRDY +The chip no longer answers.*supplies'
basename "$(realpath "$iio/..")" >/sys/bus/spi/drivers/ads129x/unbind
examine
finds "a chip that never answered" '^FAILED +Chip ID +spi[0-9.]+: no answer \(ID 0x(00|ff)\): check the supplies'
echo 0 >"$CHIP/no_power"
examine
finds "once mended, it is found without a reboot" '^FAILED +Chip ID .*answers now'

replug ads1298:id=0x49
examine
finds "a garbled ID" '^FAILED +Chip ID .*unknown chip \(ID 0x49\).*speed=1000000'

replug ads1298:sclk_hz=1000000
printf '[Source]\nRate=8000\n' >/var/lib/bioinput/tuned.conf
examine
finds "a bus too slow for a tuned rate" '^FAILED +Settings .*cannot be 8000.*higher speed'
rm /var/lib/bioinput/tuned.conf

configure Source.Rate=1000 Source.Channels=1
replug ads1299:avdd_mv=4300
examine
finds "the ADS1299's test signal is 1.875 mV" '^ok +Test signal +1875 uV'
finds "a low supply" '^WARNING +Supplies +AVDD reads 4\.30 V, and needs 4\.75'
finds "an input that does not convert" '^FAILED +Noise .*too quiet'

replug ads1299
echo 1 >"$CHIP/noise"
hum 400
feed "$WORK/hum.csv" &
examine
finds "the ADS1299's noise is the datasheet's" '^ok +Noise +0\.1[0-9] to 0\.1[0-9] uV'
finds "hum" '^WARNING +Hum +IN1 has 28[0-9] uV RMS at 50 Hz'

unplug
examine
finds "no overlay" '^FAILED +Overlay +No ADS129x is declared.*no device tree'
modprobe -r ads129x
examine
finds "a module that is only installed" '^ok +Module +ads129x is installed, but not loaded'
examine unshare -m sh -c 'mount -t tmpfs none /lib/modules && exec "$@"' -
finds "no module for this kernel" "^FAILED +Module .*linux-headers-$(uname -r)"
