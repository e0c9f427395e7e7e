# SPDX-License-Identifier: GPL-2.0-or-later
# What goes into the test guests, and the tests that run under systemd there.

TOOLS := $(patsubst tests/tools/%.c,$(BUILD)/tests/bin/%,$(wildcard tests/tools/*.c))

$(BUILD)/tests/bin/%: $(BUILD)/obj/tests/tools/%.o $(LIB)
	$(call link)

# The product as "make install" leaves it. STAGED names the parts.
STAGED ?= install-daemon
.PHONY: stage guest
stage: $(BUILD)/bioinputd $(BUILD)/bioinput $(TOOLS)
	$(Q)rm -rf $(BUILD)/stage
	$(Q)$(MAKE) -s $(STAGED) DESTDIR=$(abspath $(BUILD))/stage

guest: stage guest-modules-6.1

# Each folder of tests/system/ is one boot; TOPIC=name runs one script of it.
# A folder's "options" file, if any, holds more options for tests/vm/run.
SYSTEM_CHECKS := $(patsubst tests/system/%/,check-system-%,$(wildcard tests/system/*/))
.PHONY: check-system $(SYSTEM_CHECKS)
check-system: $(SYSTEM_CHECKS)
$(SYSTEM_CHECKS): check-system-%: guest
	$(Q)tests/vm/run --systemd $(shell sed 's/#.*//' tests/system/$*/options 2>/dev/null) \
		$(GUEST_OPTIONS) system-$* tests/system/run $* $(TOPIC)

# Real recordings are not part of the project; the test skips without them.
RECORDINGS ?= ../shared/data
check-system-chip: GUEST_OPTIONS += $(foreach file,$(wildcard $(RECORDINGS)/switch-clean/forearm-07.edf), \
	--add $(file):/opt/recordings/forearm-07.edf)

check-system-mainline: guest-modules-6.12 mainline-module
check-system-mainline: GUEST_OPTIONS += --kernel 6.12 --add $(BUILD)/mainline/ti-ads1298.ko:/opt/ti-ads1298.ko

.PHONY: check-power-cut
check-system: check-power-cut
check-power-cut: guest
	$(Q)tests/power-cut/run

CHECKS += $(SYSTEM_CHECKS) check-power-cut
CHECK_NEEDS += guest guest-modules-6.12 mainline-module
CHECK_PACKAGES += vm
