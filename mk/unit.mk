# SPDX-License-Identifier: GPL-2.0-or-later
# Tests that run on this machine: cmocka suites under ASan and UBSan, and the command line.

SANITIZE := -O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all
ASAN_LIB := $(BUILD)/asan/libbioinput.a
TESTED_SOURCES := $(LIB_SOURCES) $(filter-out %/main.c,$(call sources,service))
# SUITE=name runs tests/unit/name.c alone.
UNIT_TESTS := $(patsubst %.c,$(BUILD)/asan/%,$(wildcard tests/unit/$(or $(SUITE),*).c))
UNIT_SUPPORT := $(BUILD)/asan/libsupport.a

$(BUILD)/asan/%.o: %.c | $(BUILD)/build-config.h
	$(call compile,$(SANITIZE))

$(ASAN_LIB): $(TESTED_SOURCES:%.c=$(BUILD)/asan/%.o)
	$(archive)

$(UNIT_SUPPORT): $(patsubst %.c,$(BUILD)/asan/%.o,$(wildcard tests/support/*.c))
	$(archive)

$(UNIT_TESTS): %: %.o $(UNIT_SUPPORT) $(ASAN_LIB)
	$(call link,$(SANITIZE) -lcmocka -ledf)

.PHONY: check-unit check-cli
check-unit: $(UNIT_TESTS)
	$(Q)status=0; for test in $^; do \
		CMOCKA_MESSAGE_OUTPUT=TAP BIOINPUT_DATA=daemon/data $(UNIT_RUNNER) $$test || status=1; \
	done; exit $$status

check-cli: $(BUILD)/bioinput $(BUILD)/bioinputd $(TOOLS)
	$(Q)tests/cli/run $(TOPIC)

CHECKS += check-unit check-cli
CHECK_NEEDS += $(UNIT_TESTS)
CHECK_PACKAGES += check
