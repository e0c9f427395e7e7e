# SPDX-License-Identifier: GPL-2.0-or-later
# The simulated user. Its clock is simulated too, so its figures are the same on every machine.

BENCH_MODES := $(BUILD)/tests/bench-modes
BENCH_SENTENCES := tests/bench/modes/sentences-en.txt tests/bench/modes/sentences-es.txt
# Boards that are installed or edited on this machine must not change the figures.
SHIPPED_ONLY := BIOINPUT_DATA=daemon/data STATE_DIRECTORY=/nonexistent \
	CONFIGURATION_DIRECTORY=/nonexistent

$(BENCH_MODES): $(call objects,$(wildcard tests/bench/modes/*.c) tests/support/rig.c \
		tests/support/user.c) $(LIB)
	$(call link)

.PHONY: bench-modes check-modes
bench-modes: $(BENCH_MODES)
	$(Q)$(SHIPPED_ONLY) $< $(BENCH_SENTENCES)

check-modes: $(BENCH_MODES)
	$(Q)$(SHIPPED_ONLY) $< --headline $(BENCH_SENTENCES)

BENCHES += bench-modes
CHECKS += check-modes
CHECK_NEEDS += $(BENCH_MODES)
