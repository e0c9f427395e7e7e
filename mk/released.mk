# SPDX-License-Identifier: GPL-2.0-or-later
# That what earlier releases stored still opens whole, and what they offered is still there.

RELEASED_NEEDS = $(addprefix $(BUILD)/,bioinput bioinputd bioinput-panel bioinput-overlay) dtbs

.PHONY: check-released capture-release

# TOPIC=name tests tests/released/*/facts/name.txt alone.
check-released: $(RELEASED_NEEDS)
	$(Q)/usr/bin/python3 -B tests/released/run.py $(TOPIC)

# Once for each release: adds tests/released/$(VERSION).
capture-release: $(RELEASED_NEEDS)
	$(Q)/usr/bin/python3 -B tests/released/capture.py

CHECKS += check-released
CHECK_NEEDS += $(RELEASED_NEEDS)
