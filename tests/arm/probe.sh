# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash

fact() {
	tr -d '\r' <"$OUT/console.log" | sed -n "s/^fact $1 //p"
}

check "udev would load the driver for the overlay's node" \
	grep -xF "$(fact modalias)" <(modinfo -F alias "$MODULES/ads129x.ko")
equal "the driver probes, through the overlay's RESET and PWDN lines" ads1299 "$(fact name)"
equal "the chip and its channels have their labels" "first IN1 O2" \
	"$(fact label) $(fact in_voltage0_label) $(fact in_voltage1_label)"
equal "the scale is 4.5 V over a gain of 24" 0.000022352 "$(fact in_voltage0_scale)"
equal "common_reference arrives" 1 "$(fact common_reference_en)"
equal "lead_off_na arrives" 24 "$(fact lead_off_nanoamp)"
equal "speed limits the rates" "250 500 1000 2000" "$(fact sampling_frequency_available)"
equal "START and DRDY give 1100 frames in a row" 1100 "$(fact frames)"
equal "the test signal's codes are exact" "-83886 83886" "$(fact levels)"
equal "no rule of the datasheet is broken" 0 "$(fact violations)"
equal "the modules unload" yes "$(fact unloaded)"
equal "the kernel's log warns of an out-of-tree module, and of nothing else" "1 0" \
	"$(fact taints) $(fact complaints)"
