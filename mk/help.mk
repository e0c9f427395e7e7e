# SPDX-License-Identifier: GPL-2.0-or-later
# The call for help, from the signal to the alarm: on simulated people and on real recordings.

BENCH_HELP := $(BUILD)/tests/bench-help

FIT_HELP := $(BUILD)/tests/fit-help
HELP_BODIES := tests/bench/help/recorded-body.c tests/support/calls.c

$(BENCH_HELP): $(call objects,tests/bench/help/main.c $(HELP_BODIES) $(addprefix tests/support/, \
		appliance.c caller.c seed.c simulated-person.c)) $(LIB)
	$(call link,-lcmocka)

$(FIT_HELP): $(call objects,tests/bench/help/fit.c tests/bench/help/traces.c $(HELP_BODIES)) $(LIB)
	$(call link)

# Prints the numbers for daemon/help/pace.c, and their figures by cross-validation.
.PHONY: fit-help
fit-help: $(FIT_HELP)
	$(Q)for body in muscle eyes; do $< $$body $(RECORDINGS); done

.PHONY: bench-help check-help
bench-help: $(BENCH_HELP) $(BUILD)/bioinput
	$(Q)tests/bench/help/table

check-help: $(BENCH_HELP) $(BUILD)/bioinput
	$(Q)tests/bench/help/check

BENCHES += bench-help
CHECKS += check-help
CHECK_NEEDS += $(BENCH_HELP) $(FIT_HELP)
