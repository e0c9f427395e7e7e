# SPDX-License-Identifier: GPL-2.0-or-later
# The service's unit tests, and the whole daemon, under ThreadSanitizer.

TSAN := $(BUILD)/tsan
TSAN_FLAGS := -O1 -g1 -fsanitize=thread
TSAN_SUITE := $(TSAN)/tests/unit/service-threads
TSAN_PROGRAMS := $(TSAN_SUITE) $(TSAN)/bioinputd
# gcc 12's runtime cannot start where the kernel spreads addresses as widely as newer ones do.
FIXED_ADDRESSES = $(shell setarch -R true 2>/dev/null && echo setarch -R)

$(TSAN)/%.o: %.c | $(BUILD)/build-config.h
	$(call compile,$(TSAN_FLAGS))

$(TSAN)/libbioinput.a: $(patsubst %.c,$(TSAN)/%.o,$(LIB_SOURCES) $(call sources,service))
	$(archive)

$(TSAN)/bioinputd: $(TSAN)/daemon/service/main.o $(TSAN)/libbioinput.a
	$(call link,$(TSAN_FLAGS))

$(TSAN_SUITE): %: %.o $(TSAN)/tests/support/test.o $(TSAN)/libbioinput.a
	$(call link,$(TSAN_FLAGS) -lcmocka)

.PHONY: check-threads
check-threads: $(TSAN_PROGRAMS) $(BUILD)/bioinput
	$(Q)CMOCKA_MESSAGE_OUTPUT=TAP BIOINPUT_DATA=daemon/data $(FIXED_ADDRESSES) $(TSAN_SUITE)
	$(Q)$(FIXED_ADDRESSES) tests/threads/run

CHECKS += check-threads
CHECK_NEEDS += $(TSAN_PROGRAMS)

-include $(shell find $(TSAN) -name '*.d' 2>/dev/null)
