# SPDX-License-Identifier: GPL-2.0-or-later
# Detectors on real recordings, which are not part of the project, and their speed.

.PHONY: check-detection bench-detection bench-replay
check-detection: $(BUILD)/bioinput
	$(Q)tests/bench/detection/check

bench-detection: $(BUILD)/bioinput
	$(Q)tests/bench/detection/table

bench-replay: $(BUILD)/bioinput
	$(Q)tests/bench/detection/speed

BENCHES += bench-detection bench-replay
CHECKS += check-detection
CHECK_NEEDS += $(BUILD)/bioinput
