# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash

check "$WAY: after a reboot, with no login and no checkout, a contraction clicks" clicks
equal "$WAY: no unit has failed" "" "$(systemctl --failed --no-legend)"
echo 1 >"$CHIP/noise"
check "$WAY: the doctor finds no failure" bioinput doctor

tar -C /root -xf /root/incoming.tar
before=$(systemctl show -P MainPID bioinputd)
check "$WAY: it upgrades" install_product new
check "$WAY: the new daemon is the one that runs" test "$(systemctl show -P MainPID bioinputd)" != "$before"
check "$WAY: and clicks" clicks
equal "$WAY: the upgrade keeps settings, models and words" "$(</root/belongings)" "$(belongings)"
equal "$WAY: and they are in force" "6 120" \
	"$(bioinput settings Input.Sensitivity) $(bioinput settings General.AlarmAfter)"

check "$WAY: it can be removed" remove_product
equal "$WAY: nothing is left running" "" "$(pgrep -l ^bioinput; systemctl list-units --state=active --no-legend 'bioinput*')"
equal "$WAY: no program, unit or driver is left" "" "$(find /usr -name '*bioinput*' -o -name ads129x.ko; dkms status)"
equal "$WAY: removal keeps settings, models and words" "$(</root/belongings)" "$(belongings)"
