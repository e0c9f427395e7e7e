# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
. tests/system/survive/lib.sh

start_working General.Profile=hold Sound.Enabled=no Source.Rate=500
attach_person --rate 500
listen
sleep 1.5
pid=$(pgrep -x bioinputd)
driver=/sys/bus/spi/drivers/ads129x
device=$(basename $driver/spi*)

survives "a lead pulled" 1 "echo 1 >$CHIP/lead_off" "echo 0 >$CHIP/lead_off"
survives "a saturated input" 1 "person offset 1 900" "person offset 1 0"
survives "unbind and rebind" 1 "echo $device >$driver/unbind" "echo $device >$driver/bind"
survives "stopped DRDY" 1 "echo 1 >$CHIP/drdy_cut" "echo 0 >$CHIP/drdy_cut"
survives "a chip with no power" 1 "echo 1 >$CHIP/no_power" "echo 0 >$CHIP/no_power"

: >"$EVENTS"
echo 1 >"$CHIP/self_reset"
sleep 1.9
equal "a chip reset: no false event" "" "$(events)"
check "a chip reset: the switch works within 2 s" drags
equal "the daemon lived through them all" "$pid" "$(pgrep -x bioinputd)"

bioinput set General.AlarmAfter=2
echo 1 >"$CHIP/lead_off"
sleep 1.5
equal "a short loss sounds no alarm" false "$(status_field .alarm)"
sleep 1
equal "input that stays lost does" true "$(status_field .alarm)"
bioinput alarm clear
sleep 2.5
equal "once cleared, it stays quiet for that loss" false "$(status_field .alarm)"
echo 0 >"$CHIP/lead_off"
