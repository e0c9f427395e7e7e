# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# bioinput-board, on the boot files of made-up systems.

ln -s "$(realpath "$BUILD/dts")" "$WORK/overlays"
sed "s|@DATADIR@|$WORK|" dts/bioinput-board >"$WORK/bioinput-board"

board() {
	bash "$WORK/bioinput-board" --root "$system" "$@"
}

system=$WORK/pi config=$WORK/pi/boot/firmware/config.txt
mkdir -p "$system/boot/firmware/overlays"
echo 'This file has moved' >"$system/boot/config.txt"
printf 'dtparam=audio=on\r\n[cm4]\r\notg_mode=1' >"$config"

check "a PiEEG is enabled in one step" board pieeg
check "its overlay is where the firmware looks" \
	cmp "$BUILD/dts/pieeg.dtbo" "$system/boot/firmware/overlays/pieeg.dtbo"
equal "the line is for every model, and the owner's lines stay as they were" \
	$'dtparam=audio=on\r|[cm4]\r|otg_mode=1|[all]|dtoverlay=pieeg|dtoverlay=' \
	"$(grep -v '^#' "$config" | paste -sd'|')"

must board rpi ads1299 drdy_pin=17 >/dev/null
equal "a second run replaces the first" \
	'dtoverlay=ads129x-rpi|dtparam=ads1299|dtparam=drdy_pin=17|dtoverlay=' \
	"$(grep -A9 '^\[all' "$config" | grep ^dt | paste -sd'|')"

cp "$config" "$WORK/before"
while IFS='|' read -r arguments message; do
	# shellcheck disable=SC2086 # They are words.
	refuses "\"$arguments\" is refused" "$message" board $arguments
done <<-'CASES'
	arduino|no board "arduino". Give rpi
	rpi drdy=17|no parameter "drdy". It has: .*drdy_pin
	pieeg drdy_pin=17|no parameter "drdy_pin"
	rpi drdy_pin=37|from 0 to 27
	rpi drdy_pin|from 0 to 27
	rpi drdy_pin=010|from 0 to 27
	rpi reset_pin=10|belongs to the SPI bus
	rpi reset_pin=25|GPIO 25 is wanted by drdy_pin and reset_pin
	rpi cs_pin=7|GPIO 7 is wanted by cs_pin and second_cs_pin
	rpi second start_pin=24|GPIO 24 is wanted by second_drdy_pin and start_pin
	rpi speed=2MHz|from 100000 to 20000000
	rpi avdd_uv=5|from 2700000
	rpi lead_off_na=6000|one of 6, 12, 18 and 24
	pieeg lead_off_na=12|an ads1299 has only 6 and 24
	rpi lead_off_na=18 ads1299-4|an ads1299-4 has only 6 and 24
	rpi common_reference|an ads1298 has no common_reference
	beaglebone ads1294r common_reference|an ads1294r has no common_reference
	rpi second=off|no value
	beaglebone|no .*uEnv.txt
CASES
check "a refusal changes nothing" cmp "$config" "$WORK/before"

sed -i '/: end/d' "$config"
refuses "a half-deleted block is not guessed at" "only one of the lines" board none
sed 's/\r*$/\r/' "$WORK/before" >"$config"
must board none >/dev/null
equal "none takes the lines out, even after Windows has saved the file" \
	'dtparam=audio=on|[cm4]|otg_mode=1' "$(tr -d '\r' <"$config" | paste -sd'|')"

system=$WORK/old-pi
mkdir -p "$system/boot/overlays"
touch "$system/boot/config.txt"
must board pieeg-16 speed=4000000 >/dev/null
check "older images keep their files in /boot" grep -x dtoverlay=pieeg-16 "$system/boot/config.txt"

system=$WORK/bone config=$WORK/bone/boot/uEnv.txt
mkdir -p "$system/boot"
printf '%s\n' uname_r=6.1.83 '#uboot_overlay_addr5=<file5>.dtbo' uboot_overlay_addr4=other.dtbo >"$config"
refuses "a Pi's overlay is not put on a BeagleBone" "Is this Raspberry Pi OS" board rpi
refuses "the BeagleBone's pins are fixed" 'no parameter "drdy_pin"' board beaglebone drdy_pin=17
must board beaglebone >/dev/null
must board beaglebone ads1299 speed=4000000 common_reference lead_off_na=24 >/dev/null
equal "a BeagleBone gets the first free slot, once" \
	'uboot_overlay_addr4=other.dtbo|uboot_overlay_addr5=/lib/firmware/ads129x-bone.dtbo' \
	"$(grep ^uboot_overlay "$config" | paste -sd'|')"
RESULT=$WORK/bone.dtb
fdtoverlay -i "$TREES/bone.dtb" -o "$RESULT" "$system/lib/firmware/ads129x-bone.dtbo"
equal "its copy of the overlay holds the parameters" "ti,ads1299|4000000||24|5000000" \
	"$(chip compatible spi-max-frequency ti,common-reference ti,lead-off-current-nanoamp)|$(
		get ads129x_avdd regulator-max-microvolt)"
prints_nothing "and is valid" complaints "$RESULT"
echo uboot_overlay_addr6=BB-SPIDEV0-00A0.dtbo >>"$config"
refuses "spidev's overlay is in the way" "BB-SPIDEV0, which takes the same bus" board beaglebone
