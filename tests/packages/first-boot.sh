# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash

check "$WAY: it installs on a running system" install_userspace old
check "$WAY: the daemon runs at once" systemctl is-active bioinputd
check "$WAY: and so does the bell" systemctl is-active bioinput-bell
check "$WAY: the panel listens" systemctl is-active bioinput-panel.socket
equal "$WAY: the USB gadget waits to be asked" disabled "$(systemctl is-enabled bioinput-gadget)"
check "$WAY: the panel gives its link" bioinput panel

modprobe ads129x-emulator
check "$WAY: a setting can be changed" bioinput set Input.Channels=1 Input.Sensitivity=6
check "$WAY: a chip clicks without a reboot" clicks

echo '# The carer was here.' >>/etc/bioinput/bioinput.conf
# The guest has no loudspeaker, and synthesising speech is slow there.
configure General.AlarmAfter=120 Sound.Enabled=no
install -D -o bioinput -g bioinput /etc/hostname /var/lib/bioinput/models/mine.model
printf 'bioinput-words 1\n3\t\tmarmalade\n' | install -o bioinput -g bioinput /dev/stdin /var/lib/bioinput/words.txt
belongings >/root/belongings

echo ads129x-emulator >/etc/modules-load.d/emulator.conf
tar -C /root -cf /root/incoming.tar incoming
rm -r /root/incoming
