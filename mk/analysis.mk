# SPDX-License-Identifier: GPL-2.0-or-later
# Files and analyses, against MNE and SciPy.

.PHONY: check-analysis bench-analysis
check-analysis: $(BUILD)/bioinput
	$(Q)OPENBLAS_NUM_THREADS=1 tests/analysis/compare.py

bench-analysis: $(BUILD)/bioinput
	$(Q)tests/analysis/bench

CHECKS += check-analysis
BENCHES += bench-analysis
CHECK_PACKAGES += analysis
