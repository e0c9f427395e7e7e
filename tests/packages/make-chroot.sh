# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# A fresh checkout on a root that has only apt. This leaves an older driver, with no headers.

add_kernel "$RELEASE"
check "make: the documented packages install" scripts/install-packages build install
# Optimising would only make this slower.
step "make: install-headless builds and installs" make -j"$(nproc)" CFLAGS=-O0 install-headless
check "make: with no headers, it warns" warned_of "$RELEASE"
headless_programs_start install-headless /usr/local
make -s uninstall
rm -r /etc/bioinput

check "make: deb-headless builds" env DEB_BUILD_OPTIONS=noopt make deb-headless
check "make: apt installs its packages" apt_install ./build/deb/*.deb
equal "make: which are these two" "bioinput bioinput-dkms" \
	"$(dpkg-query -W -f '${db:Status-Abbrev}${Package}\n' 'bioinput*' | sed -n 's/^ii //p' | xargs)"
headless_programs_start deb-headless /usr
prints_nothing "make: neither way has brought GTK" find /usr/lib /usr/include -name '*gtk-[34]*'
dpkg --purge bioinput bioinput-dkms >/dev/null

check "make: the driver installs alone" make install-driver VERSION=0.0.1
