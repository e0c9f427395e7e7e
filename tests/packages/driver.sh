# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash disable=SC2154
# In the chroot: DKMS compiles the driver against Debian's headers.

is_built() {
	dkms status | grep "^bioinput/.*$RELEASE.*: installed" &&
		modinfo -k "$RELEASE" -F vermagic ads129x | grep -F "$RELEASE"
}

step "$WAY: the headers come later" apt_install "linux-headers-$RELEASE"
check "$WAY: and DKMS builds the driver by itself" is_built
lacks "$WAY: which ends the warning" "has no driver for Linux $RELEASE" tail -n 12 <<<"$said"

module=$(modinfo -k "$RELEASE" -n ads129x)
touch "$WORK/before"
if [ "$WAY" = deb ]; then
	check "$WAY: the driver upgrades" apt_install "$INCOMING"/new/bioinput-dkms_*.deb
else
	check "$WAY: the driver upgrades" make install-driver
fi
check "$WAY: and is built again" test "$module" -nt "$WORK/before"
check "$WAY: and installed" is_built
equal "$WAY: in place of the old one" 1 "$(dkms status | wc -l)"

add_kernel 99.0.0-1-amd64
step "$WAY: a new kernel comes without headers" apt_install jq
check "$WAY: and apt's last words are a warning" warned_of 99.0.0-1-amd64
rm -r /lib/modules/99.0.0-1-amd64
