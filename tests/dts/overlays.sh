# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash

for source in dts/*.dtso; do
	prints_nothing "$source compiles without a warning" with_errors scripts/compile-dts "$source" /dev/null
done

for board in pi3 pi4 pi5 zero2; do
	for overlay in ads129x-rpi pieeg pieeg-16; do
		apply $board $overlay
		equal "$overlay on $board: the bus is on, spidev is off and DRDY is on the header" \
			"okay disabled disabled $(get gpio phandle)" \
			"$(get spi0 status) $(get spidev0 status) $(get spidev1 status) $(get spi0/adc@0 interrupt-parent)"
	done
done

apply pi4 pieeg
gpio=$(get gpio phandle)
equal "the PiEEG is one ADS1299 at 2 MHz, with DRDY falling on GPIO 26 and a common reference" \
	"ti,ads1299|2000000|26 2||disabled" \
	"$(chip compatible spi-max-frequency interrupts ti,common-reference)|$(get spi0/adc@1 status)"

apply pi4 pieeg-16
equal "the PiEEG-16's second chip is selected by GPIO 19, with DRDY on GPIO 13" \
	"okay|$gpio 8 1 $gpio 19 1|13 2" \
	"$(get spi0/adc@1 status)|$(get spi0 cs-gpios)|$(get spi0/adc@1 interrupts)"

apply pi4 ads129x-rpi cs_pin=5 drdy_pin=17 reset_pin=23 start_pin=22 pwdn_pin=27 speed=8000000
equal "cs_pin moves chip select" "$gpio 5 1 $gpio 7 1" "$(get spi0 cs-gpios)"
equal "drdy_pin moves the interrupt and its pull-up" "17 2|17" \
	"$(get spi0/adc@0 interrupts)|$(get ads129x_first_pins brcm,pins)"
equal "reset_pin is active low" "$gpio 23 1" "$(get spi0/adc@0 reset-gpios)"
equal "start_pin is active high" "$gpio 22 0" "$(get spi0/adc@0 start-gpios)"
equal "pwdn_pin is active low" "$gpio 27 1" "$(get spi0/adc@0 powerdown-gpios)"
equal "speed sets the bus clock" 8000000 "$(get spi0/adc@0 spi-max-frequency)"

apply pi4 ads129x-rpi second second_cs_pin=6 second_drdy_pin=16 clock_hz=2000000 vref_uv=4000000 \
	avdd_uv=5000000 lead_off_na=24
equal "the second chip's parameters place it" "okay|$gpio 8 1 $gpio 6 1|16 2|16" \
	"$(get spi0/adc@1 status)|$(get spi0 cs-gpios)|$(get spi0/adc@1 interrupts)|$(get ads129x_second_pins brcm,pins)"
for chip in adc@0 adc@1; do
	equal "$chip gets the clock, the reference and the lead-off current" \
		"$(get ads129x_clock phandle) $(get ads129x_vref phandle) 24" \
		"$(get spi0/$chip clocks) $(get spi0/$chip vref-supply) $(get spi0/$chip ti,lead-off-current-nanoamp)"
done
equal "the clock, the reference and the supply have the values given" \
	"okay 2000000 okay 4000000 5000000" \
	"$(get ads129x_clock status) $(get ads129x_clock clock-frequency) $(get ads129x_vref status) $(
		get ads129x_vref regulator-min-microvolt) $(get ads129x_avdd regulator-max-microvolt)"

while read -r chip; do
	supply=3300000
	[[ $chip != ads1299* ]] || supply=5000000
	apply pi4 ads129x-rpi "$chip"
	equal "the parameter $chip selects that chip and its supply" "ti,$chip $supply" \
		"$(get spi0/adc@0 compatible) $(get ads129x_avdd regulator-min-microvolt)"
	[[ $chip == ads1299 ]] || rm "$RESULT"
done < <(listed sed -n 's/^ *- ti,//p' "$BINDING")

apply bone ads129x-bone
gpio=$(get gpio1 phandle)
equal "on the BeagleBone, SPI0 is on, with DRDY, START and RESET on gpio1" \
	"okay|$gpio|16 2|$gpio 17 0|$gpio 28 1" \
	"$(get spi0 status)|$(chip interrupt-parent interrupts start-gpios reset-gpios)"
same "its pads are those that the kernel's header names" \
	"$(for pad in SPI0_SCLK SPI0_D0 SPI0_D1 SPI0_CS0 GPMC_A0 GPMC_A1 GPMC_BEN1; do
		echo $(($(awk -v pad=AM335X_PIN_$pad '$2 == pad { print $3 }' \
			"$LINUX/include/dt-bindings/pinctrl/am33xx.h") - 0x800))
	done)" \
	"$({ get ads129x_bus_pins pinctrl-single,pins && get ads129x_pins pinctrl-single,pins; } |
		xargs -n $(($(get am33xx_pinmux '#pinctrl-cells') + 1)) | cut -d' ' -f1)"

prints_nothing "dt-schema accepts what the overlays add to these trees" complaints "$WORK"/*.dtb

for parameter in $(listed fdtget -p "$BUILD/dts/ads129x-rpi.dtbo" /__overrides__); do
	grep -q "\`${parameter}[\`=]" docs/hardware.md || echo "$parameter"
done >"$WORK/undocumented"
prints_nothing "every parameter is documented" cat "$WORK/undocumented"
