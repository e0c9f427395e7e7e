# SPDX-License-Identifier: GPL-2.0-or-later
# The driver and the emulated chip.

KDIR ?= /lib/modules/$(shell uname -r)/build
KERNEL_SOURCES := Kbuild $(wildcard kernel/*.[ch] kernel/emulator/*.[ch])
MODULES := ads129x.ko ads129x-emulator.ko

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

guest-modules-%: $(BUILD)/modules-%/ads129x.ko
	@:

$(BUILD)/modules-%/ads129x.ko: $(KERNEL_SOURCES)
	+$(Q)kernel=$$(scripts/fetch-kernel $*); \
		$(call kbuild,$(BUILD)/kbuild-$*,$$kernel/headers,$(GUEST_KBUILD) KCFLAGS=-Werror modules)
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
CHECK_PACKAGES += kernel
