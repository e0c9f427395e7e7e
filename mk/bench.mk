# SPDX-License-Identifier: GPL-2.0-or-later
# The daemon's speed and memory.

TAPS := $(BUILD)/bench/taps
.PHONY: bench-daemon bench-day

bench-daemon: guest
	$(Q)mkdir -p $(dir $(TAPS))
	$(Q)python3 tests/bench/taps.py 1000 $(or $(BENCH_SECONDS),60) >$(TAPS).csv
	$(Q)$(BUILD)/bioinput replay --set Help.Run=no --profile hold $(TAPS).csv >$(TAPS).replayed
	$(Q)tests/vm/run --systemd --append preempt=voluntary --timeout 3600 $(foreach kind,csv replayed,--add $(TAPS).$(kind):/opt/taps.$(kind)) \
		bench-daemon tests/bench/daemon-in-guest

bench-day: all
	$(Q)tests/bench/day

BENCHES += bench-daemon bench-day
