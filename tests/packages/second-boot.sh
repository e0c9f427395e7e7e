# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash

check "$WAY: after a reboot, with no login and no checkout, a contraction clicks" clicks
prints_nothing "$WAY: no unit has failed" systemctl --failed --no-legend
echo 1 >"$CHIP/noise"
check "$WAY: the doctor finds no failure" bioinput doctor

tar -C /root -xf /root/incoming.tar
before=$(pgrep -x bioinputd)
bell=$(pgrep -x bioinput-bell)
check "$WAY: it upgrades" install_userspace new
same "$WAY: the bell is not stopped, which would call" "$bell" "$(pgrep -x bioinput-bell)"
check "$WAY: but runs the new program" test "/proc/$bell/exe" -ef "$(command -v bioinput-bell)"
differs "$WAY: the new daemon is the one that runs" "$before" "$(pgrep -x bioinputd)"
check "$WAY: and clicks" clicks
same "$WAY: the upgrade keeps settings, models and words" "$(</root/belongings)" "$(belongings)"
equal "$WAY: and they are in force" "6 120" \
	"$(bioinput settings Input.Sensitivity) $(bioinput settings General.AlarmAfter)"

stop_feeding
modprobe -r ads129x-emulator
wait_until 5 modprobe -r ads129x
dkms uninstall "bioinput/$(bioinput --version | cut -d' ' -f2)" >/dev/null
modprobe ads129x-emulator
check "$WAY: on a kernel with no driver, the daemon points to the doctor" \
	wait_until 10 eval 'bioinput status | grep "no ADS129x chip found.*doctor"'
refuses "$WAY: which names the cause and the cure" \
	"^FAILED +Module .*linux-headers-$(uname -r).*sudo dkms autoinstall" bioinput doctor
dkms autoinstall >/dev/null
refuses "$WAY: and after that the last step" "sudo modprobe ads129x" bioinput doctor
modprobe ads129x
check "$WAY: which brings the click back" clicks

check "$WAY: it can be removed" remove_product
finds_nothing "$WAY: no program is left running" pgrep -l ^bioinput
prints_nothing "$WAY: nor any unit" systemctl list-units --state=active --no-legend 'bioinput*'
prints_nothing "$WAY: no program, unit or driver is left" find /usr -name '*bioinput*' -o -name ads129x.ko
prints_nothing "$WAY: and DKMS knows of none" dkms status
same "$WAY: removal keeps settings, models and words" "$(</root/belongings)" "$(belongings)"

if [ "$WAY" = deb ]; then
	check "$WAY: it can be purged" dpkg --purge "${USERSPACE[@]}" bioinput-dkms
	same "$WAY: a purge takes only bioinput.conf" "$(grep -v '/bioinput\.conf$' /root/belongings)" \
		"$(belongings 2>/dev/null)"
fi
prints_nothing "$WAY: nothing else is left in /etc" find /etc -name '*bioinput*' ! -path '/etc/bioinput*'
