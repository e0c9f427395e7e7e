# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# In the chroot: adds the tests' tools. The users go, so that the guest sees a first install.

. scripts/lib.sh
# shellcheck disable=SC2046 # They are words.
check "$WAY: the root gets what a guest needs" apt_install $(packages guest)
[ "$WAY" = deb ] || apt_install libjs-dygraphs >/dev/null 2>&1
for user in bioinput-panel bioinput; do
	! id "$user" >/dev/null 2>&1 || userdel "$user"
done
! getent group bioinput >/dev/null || groupdel bioinput
cp tests/packages/depmod.service /etc/systemd/system/
systemctl -q enable depmod.service
