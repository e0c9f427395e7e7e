# SPDX-License-Identifier: GPL-2.0-or-later
# libFuzzer on every parser, under ASan and UBSan. What it learns stays in build/fuzz/.

FUZZ_SECONDS ?= 600
FUZZ := $(BUILD)/fuzz
FUZZ_FLAGS := -O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all -Wno-error -w
FUZZERS := $(patsubst tests/fuzz/%.c,fuzz-%,$(wildcard tests/fuzz/*.c))
fuzz_objects = $(patsubst %.c,$(FUZZ)/obj/%.o,$(1))

$(FUZZ)/%: CC := clang
$(FUZZ)/obj/%.o: %.c | $(BUILD)/build-config.h
	$(call compile,$(FUZZ_FLAGS) -fsanitize=fuzzer-no-link)

$(FUZZ)/libbioinput.a: $(call fuzz_objects,$(LIB_SOURCES) $(filter-out %/main.c,$(call sources,panel)))
	$(archive)

$(FUZZ)/bin/%: $(FUZZ)/obj/tests/fuzz/%.o $(FUZZ)/libbioinput.a
	$(call link,$(FUZZ_FLAGS) -fsanitize=fuzzer $(call library_flags,libmicrohttpd))

.PHONY: fuzz $(FUZZERS)
fuzz:
	$(Q)scripts/install-packages build displays fuzz
	$(Q)$(MAKE) -s -k -j$(JOBS) $(FUZZERS)

$(FUZZERS): fuzz-%: $(FUZZ)/bin/% $(BUILD)/bioinput
	$(Q)tests/fuzz/run $* $(FUZZ_SECONDS)

-include $(shell find $(FUZZ)/obj -name '*.d' 2>/dev/null)
