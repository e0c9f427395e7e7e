# SPDX-License-Identifier: GPL-2.0-or-later
# Oversized input: that every parser refuses it, and at what cost.

.PHONY: check-limits bench-limits
check-limits bench-limits: $(BUILD)/bioinput $(BUILD)/bioinputd $(BUILD)/tests/bin/load-words
	$(Q)tests/limits/oversized.py $(if $(filter bench-%,$@),--measure)

CHECKS += check-limits
BENCHES += bench-limits
CHECK_NEEDS += $(BUILD)/tests/bin/load-words
