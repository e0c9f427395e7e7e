# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash

equal "there are four packages" "bioinput bioinput-dkms bioinput-overlay bioinput-panel" \
	"$(for deb in "$BUILD"/deb/*.deb; do dpkg-deb -f "$deb" Package; done | sort | xargs)"
prints_nothing "lintian has no error or warning" with_errors lintian --allow-root "$BUILD"/deb/*.changes
