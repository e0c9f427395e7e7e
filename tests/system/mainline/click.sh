# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# The daemon on mainline's driver, without the extras.

unplug
modprobe -r ads129x
mkdir -p /run/modprobe.d
echo "blacklist ads129x" >/run/modprobe.d/mainline.conf
udevadm control --reload
modprobe -a kfifo_buf regmap-spi
insmod /opt/ti-ads1298.ko
configure Input.Channels=1
# That driver skips the datasheet's waits, so the chip is long powered.
plug ads1298:always_on
equal "mainline's driver has the chip" ads1298 "$(basename "$(readlink /sys/bus/spi/devices/*/driver)")"

play generator:seconds=8,channels=1
check "the daemon clicks on it as in replay" played_as_replayed generator:seconds=8,channels=1
check "the log names what that driver lacks" logged "neither detached leads nor lost frames"
