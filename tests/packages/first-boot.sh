# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash

mkdir -p "/lib/modules/$(uname -r)/build/include"
check "$WAY: it installs on a clean system" install_product old
matches "$WAY: DKMS has installed the driver" "^bioinput/.*$(uname -r).*: installed" "$(dkms status)"
check "$WAY: the daemon runs at once" systemctl is-active bioinputd
check "$WAY: the panel listens" systemctl is-active bioinput-panel.socket
equal "$WAY: the USB gadget waits to be asked" disabled "$(systemctl is-enabled bioinput-gadget)"

mkdir -p /boot/firmware/overlays
touch /boot/firmware/config.txt
check "$WAY: one step enables an overlay" /usr/bin/env PATH="$PATH:/usr/local/sbin" bioinput-board pieeg
check "$WAY: which is then in place" test -s /boot/firmware/overlays/pieeg.dtbo

modprobe ads129x-emulator
check "$WAY: a setting can be changed" bioinput set Input.Channels=1 Input.Sensitivity=6
check "$WAY: a chip clicks without a reboot" clicks

echo '# The carer was here.' >>/etc/bioinput/bioinput.conf
configure General.AlarmAfter=120
install -D -o bioinput -g bioinput /etc/hostname /var/lib/bioinput/models/mine.model
printf 'bioinput-words 1\n3\t\tmarmalade\n' | install -o bioinput -g bioinput /dev/stdin /var/lib/bioinput/words.txt
belongings >/root/belongings

echo ads129x-emulator >/etc/modules-load.d/emulator.conf
systemctl -q enable depmod.service
tar -C /root -cf /root/incoming.tar incoming
rm -r /root/incoming
