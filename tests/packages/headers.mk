# SPDX-License-Identifier: GPL-2.0-or-later
# Stands in for the kernel's headers in the guest; see tests/packages/run.

modules:
	cd $(M) && for file in Kbuild kernel/*; do cmp $$file /opt/driver/$$file || exit; done
	cp /opt/driver/ads129x.ko $(M)/

clean:
