# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# From the emulator to iio_readdev, with this driver and with mainline's.

emulator=/sys/class/misc/ads129x-emulator0
adc=/sys/bus/iio/devices/iio:device0

# stream JUDGE: 512 frames of the pattern at 500 SPS.
stream() {
	echo 500 >$adc/sampling_frequency
	echo 1 >$emulator/flush
	pattern-tool write 1000 >/dev/ads129x-emulator0
	iio_readdev -b 64 -s 512 ads1298 2>/dev/null | pattern-tool "$1"
}

# What a program written for mainline's driver relies on.
interface() {
	(cd $adc && grep . name sampling_frequency oversampling_ratio in_voltage?_raw \
		scan_elements/in_voltage?_{index,type} && cut -c1-10 in_voltage?_scale)
}

modprobe ads129x-emulator chips=ads1298:always_on
modprobe ads129x
equal "the device's modalias names the driver" ads129x \
	"$(modprobe -R "$(cat /sys/bus/spi/devices/*/modalias)")"
equal "iio_readdev gets every bit" "received=512 lost=0 repeated=0 wrong=0 miscounted=0" \
	"$(stream judge-scans)"
equal "and the chip sees no violation" 0 "$(<$emulator/violations)"
echo 1 >$emulator/flush
pattern-tool write 1 >/dev/ads129x-emulator0
ours=$(interface)
equal "the 35 attributes to compare with mainline's can be read" 35 "$(grep -c . <<<"$ours")"
rmmod ads129x

if [ -e /opt/mainline/ti-ads1298.ko ]; then
	modprobe -a kfifo_buf regmap-spi
	insmod /opt/mainline/ti-ads1298.ko
	# It does not wait for the reference itself.
	sleep 0.2
	equal "mainline's driver streams from the same emulator" \
		"received=512 lost=0 repeated=0 wrong=0" "$(stream judge-voltages)"
	echo 1 >$emulator/flush
	pattern-tool write 1 >/dev/ads129x-emulator0
	same "and its attributes read the same" "$ours" "$(interface)"
	rmmod ti-ads1298
fi
rmmod ads129x-emulator
