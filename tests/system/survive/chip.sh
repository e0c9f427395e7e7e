# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
. tests/system/survive/lib.sh

start_holding
pid=$(pgrep -x bioinputd)
driver=/sys/bus/spi/drivers/ads129x
device=$(basename $driver/spi*)

survives "a lead pulled" 1 "echo 1 >$CHIP/lead_off" "echo 0 >$CHIP/lead_off"
survives "a saturated input" 1 "person offset 1 900" "person offset 1 0"
survives "unbind and rebind" 1 "echo $device >$driver/unbind" "echo $device >$driver/bind"
survives "stopped DRDY" 1 "echo 1 >$CHIP/drdy_cut" "echo 0 >$CHIP/drdy_cut"
survives "a chip with no power" 1 "echo 1 >$CHIP/no_power" "echo 0 >$CHIP/no_power"
survives "a chip reset" 0.6 "echo 1 >$CHIP/self_reset" :
survives "a lead off for a moment" 0.4 "echo 1 >$CHIP/lead_off; sleep 0.05; echo 0 >$CHIP/lead_off" :
same "the daemon lived through them all" "$pid" "$(pgrep -x bioinputd)"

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
