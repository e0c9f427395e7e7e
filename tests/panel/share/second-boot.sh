# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# The panel that the first boot shared, and closing it.
. tests/panel/share/lib.sh

matches "with no network yet, --qr says so" "no home network" "$(bioinput panel --qr 2>&1)"
join_network 192.168.77.50
matches "after a reboot, the old secret opens it at a new address" " 200 " \
	"$(answer_at 192.168.77.50:8129 192.168.77.50 "$(</var/lib/secret-before)/")"

matches "--unshare closes it" "closed to other devices" "$(bioinput panel --unshare 2>&1)"
matches "the network is refused" "Connection refused" "$(answer_at 192.168.77.50:8129)"
equal "the loopback link is as it was" "http://127.0.0.1:8129/$(</var/lib/secret-before)/" "$(bioinput panel)"

must systemctl stop bioinput-panel.socket bioinput-panel.service
mkdir /etc/systemd/system/bioinput-panel.socket.d
printf '[Socket]\nListenStream=192.168.77.50:8200\n' >/etc/systemd/system/bioinput-panel.socket.d/override.conf
must systemctl daemon-reload
must systemctl start bioinput-panel.socket
matches "an installer's second socket is served" " 200 " "$(answer_at 192.168.77.50:8200)"
matches "and so is the first" " 200 " "$(answer_at 127.0.0.1:8129)"
matches "sharing over it keeps loopback's port" "^http://192.168.77.50:8129/" "$(bioinput panel --share 2>&1)"
refuses "--unshare does not call it closed while that socket is open" "another drop-in" bioinput panel --unshare
