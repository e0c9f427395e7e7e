# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash disable=SC2154
# The packages on a root that has only apt. This leaves the driver's package, with no headers.

add_kernel "$RELEASE"
plan=$(apt-get -s install --install-recommends "$INCOMING"/old/bioinput{,-dkms,-panel}_*.deb 2>&1)
check "deb: apt would bring the headers of each new kernel" grep '^Inst linux-headers-amd64 ' <<<"$plan"
lacks "deb: and no GTK without the overlay" '^Inst .*gtk' echo "$plan"
step "deb: apt installs all four packages" apt_install "$INCOMING"/old/*.deb
matches "deb: with no headers, it warns" "WARNING: bioinput has no driver for Linux $RELEASE" "$said"

headless_programs_start deb /usr
refuses "deb: the panel starts, and asks for its socket" bioinput-panel.socket bioinput-panel
refuses "deb: the overlay starts, and asks for a display" "cannot open the display" \
	env -u DISPLAY -u WAYLAND_DISPLAY bioinput-overlay
check "deb: the panel's chart library is there" test -s /usr/share/javascript/dygraphs/dygraph.min.js
dpkg --purge "${USERSPACE[@]}" >/dev/null
