# SPDX-License-Identifier: GPL-2.0-or-later
# The driver and the emulated chip.

KDIR ?= /lib/modules/$(shell uname -r)/build
KERNEL_SOURCES := Kbuild $(wildcard kernel/*.[ch] kernel/emulator/*.[ch])
MODULES := ads129x.ko ads129x-emulator.ko gpio-emulator.ko

# Kbuild writes beside the sources, so it is given a folder of links to them.
# $(call kbuild,FOLDER,KDIR,ARGUMENTS)
kbuild = mkdir -p $(1)/kernel/emulator; \
	for file in $(KERNEL_SOURCES); do \
		[ $(1)/$$file -ef $$file ] || ln -sf "$$PWD/$$file" $(1)/$$file; \
	done; \
	$(MAKE) -C $(2) M=$(abspath $(1)) $(3)

# Debian's headers come without the vmlinux that BTF needs.
GUEST_KBUILD := -s CONFIG_DEBUG_INFO_BTF_MODULES= ARCH=x86 CROSS_COMPILE=
NATIVE_KBUILD := $(BUILD)/modules$(if $(ARCH),-$(ARCH))

.PHONY: modules modules_install
modules:
	@[ -e $(KDIR)/Makefile ] || { echo "No kernel headers in $(KDIR)." \
		"Install linux-headers-$$(uname -r), or set KDIR." >&2; exit 1; }
	+$(Q)$(call kbuild,$(NATIVE_KBUILD),$(KDIR),modules)

modules_install: modules
	+$(Q)$(call kbuild,$(NATIVE_KBUILD),$(KDIR),$(if $(DESTDIR),INSTALL_MOD_PATH=$(abspath $(DESTDIR))) $@)
	$(Q)# Kbuild skips depmod when the headers lack System.map, as Debian's do.
	$(Q)[ -n "$(DESTDIR)$(INSTALL_MOD_PATH)" ] || \
		/sbin/depmod "$$(/sbin/modinfo -F vermagic $(NATIVE_KBUILD)/ads129x.ko | cut -d' ' -f1)"

guest-modules-%: $(BUILD)/modules-%/ads129x.ko
	@:

$(BUILD)/modules-%/ads129x.ko: $(KERNEL_SOURCES)
	+$(Q)kernel=$$(scripts/fetch-kernel $*); \
		$(call kbuild,$(BUILD)/kbuild-$*,$$kernel/headers,$(GUEST_KBUILD) KCFLAGS=$(WERROR) modules)
	$(Q)mkdir -p $(@D)
	$(Q)for module in $(MODULES); do strip -g -o $(@D)/$$module $(BUILD)/kbuild-$*/$$module; done

# The driver to compare with; Debian does not build it.
.PHONY: mainline-module
mainline-module: $(BUILD)/mainline/ti-ads1298.ko

$(BUILD)/mainline/ti-ads1298.ko:
	$(Q)mkdir -p $(@D) $(BUILD)/kbuild-mainline
	$(Q)source=$$(scripts/fetch-source); cp $$source/drivers/iio/adc/ti-ads1298.c $(BUILD)/kbuild-mainline/
	$(Q)echo 'obj-m := ti-ads1298.o' >$(BUILD)/kbuild-mainline/Kbuild
	+$(Q)kernel=$$(scripts/fetch-kernel 6.12); \
		$(MAKE) -C $$kernel/headers M=$(abspath $(BUILD))/kbuild-mainline $(GUEST_KBUILD) modules
	$(Q)strip -g -o $@ $(BUILD)/kbuild-mainline/$(@F)

KSELFTESTS := attributes boards emulator faults races streaming
KERNEL_TEST_PROGRAMS := $(addprefix $(BUILD)/kselftest/,$(KSELFTESTS) pattern-tool)
KERNEL_TEST_LIBRARY := $(BUILD)/obj/tests/kselftest/rig.o $(BUILD)/obj/tests/kselftest/pattern.o

# The harness compares whatever types it is given, and defines functions without prototypes.
$(KSELFTESTS:%=$(BUILD)/obj/tests/kselftest/%.o): $(BUILD)/obj/%.o: %.c
	$(call compile,-O0 -Wno-sign-compare -Wno-missing-prototypes \
		-isystem $$(scripts/fetch-source)/tools/testing/selftests)

$(BUILD)/kselftest/pattern-tool: $(BUILD)/obj/tests/kernel/pattern-tool.o $(KERNEL_TEST_LIBRARY)
	$(call link)

$(BUILD)/kselftest/%: $(BUILD)/obj/tests/kselftest/%.o $(KERNEL_TEST_LIBRARY)
	$(call link)

KERNEL_GUEST := tests/vm/run --add $(BUILD)/kselftest:/opt/kselftest
WITH_MAINLINE := --add $(BUILD)/mainline:/opt/mainline
KERNEL_CHECKS := check-kernel-6.1 check-kernel-6.12 check-races-6.1 check-races-6.12

# TOPIC holds options for the harness, as in TOPIC='-f recovery'.
.PHONY: check-kernel $(KERNEL_CHECKS)
check-kernel: $(KERNEL_CHECKS)

check-kernel-6.12: mainline-module
check-kernel-6.1 check-kernel-6.12: check-kernel-%: guest-modules-% $(KERNEL_TEST_PROGRAMS)
	$(Q)$(KERNEL_GUEST) --kernel $* $(if $(filter 6.12,$*),$(WITH_MAINLINE)) \
		kernel-$* tests/kernel/run timed $(TOPIC)

# Freed memory is poisoned, so that a use after unbind shows.
check-races-6.1 check-races-6.12: check-races-%: guest-modules-% $(KERNEL_TEST_PROGRAMS)
	$(Q)$(KERNEL_GUEST) --kernel $* --cpus 2 --append 'slub_debug=ZP,kmalloc-*' \
		races-$* tests/kernel/run races $(TOPIC)

# tests/bench/driver-guest says what the fields mean.
COMPARED_RUNS := 1000,3,1 1000,3,4 16000,2,64 32000,1,64,wire
DRIVER_RUNS ?= $(foreach run,$(COMPARED_RUNS),ti-ads1298,$(run) ads129x,$(run)) \
	ads129x,32000,2,64,wire,full ads129x,16000,2,64,wire,busy ads129x,16000,60,64,wire

.PHONY: bench-driver
bench-driver: guest-modules-6.12 mainline-module $(BUILD)/kselftest/pattern-tool
	$(Q)$(KERNEL_GUEST) --kernel 6.12 $(WITH_MAINLINE) --timeout 3600 bench-driver \
		tests/bench/driver-guest $(DRIVER_RUNS)

# In order: compat.h's purpose (twice), locks that kernel-doc describes, the regulator API's
# "uV", and attribute names pasted into macros.
CHECKPATCH_IGNORED := LINUX_VERSION_CODE,CONSTANT_COMPARISON,UNCOMMENTED_DEFINITION,CAMELCASE,MACRO_ARG_REUSE

.PHONY: lint-checkpatch lint-sparse
lint-checkpatch:
	$(Q)source=$$(scripts/fetch-source); $$source/scripts/checkpatch.pl --no-tree --strict --terse \
		--no-summary --show-types --ignore $(CHECKPATCH_IGNORED) \
		-f $(filter %.c %.h,$(KERNEL_SOURCES))

lint-sparse: guest-modules-6.1
	+$(Q)kernel=$$(scripts/fetch-kernel 6.1); $(call kbuild,$(BUILD)/kbuild-6.1,$$kernel/headers,\
		$(GUEST_KBUILD) KCFLAGS=-Werror C=2 CF=-Wsparse-error modules)

# clang-tidy cannot see through the harness's macros.
TIDY_SKIP += $(KSELFTESTS:%=tests/kselftest/%.c)
LINTERS += lint-checkpatch lint-sparse
CHECKS += $(KERNEL_CHECKS)
CHECK_NEEDS += guest-modules-6.12 mainline-module $(KERNEL_TEST_PROGRAMS)
CHECK_PACKAGES += kernel
BENCHES += bench-driver
