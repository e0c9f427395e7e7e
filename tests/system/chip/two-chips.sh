# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# Two chips on one clock are one source of 16 channels.

configure Source.Devices=iio:device0,iio:device1 Source.Rate=500 Source.Gain=12 Input.Channels=12 \
	Source.Labels=Fp1,Fp2,F3,F4,C3,C4,P3,P4,O1,O2,EOG1,jaw
plug ads1299,ads1299
recording=generator:seconds=8,rate=500,active=4
CHIP=/sys/class/misc/ads129x-emulator1
play $recording --chip 1
check "a muscle on the second chip clicks as in replay" played_as_replayed --set Input.Channels=4 $recording
equal "there are 16 channels, and no frame is lost" "16 jaw 0" \
	"$(status_field '"\(.channels | length) \(.channels[11].label) \(.source.lost)"')"
echo 8 >$CHIP/lead_off
sleep 0.5
equal "a lead off is put down to its own channel" jaw "$(status_field '.channels[] | select(.lead_off) | .label')"
equal "neither chip counts a violation" "0 0" "$(cat /sys/class/misc/ads129x-emulator*/violations | xargs)"
