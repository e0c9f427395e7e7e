# SPDX-License-Identifier: GPL-2.0-or-later
# Device tree overlays, and the tests for ARM boards.

DTBOS := $(patsubst %.dtso,$(BUILD)/%.dtbo,$(wildcard dts/*.dtso))

.PHONY: dtbs check-dts
dtbs: $(DTBOS)

$(BUILD)/dts/%.dtbo: dts/%.dtso $(wildcard dts/*.dtsi)
	@mkdir -p $(@D)
	@echo "  DTC $<"
	$(Q)scripts/compile-dts $< $@

check-dts: $(DTBOS)
	$(Q)tests/dts/run $(TOPIC)

# Kbuild's arguments for Debian's kernel flavours. The ARM guest needs the emulator too.
KBUILD_arm64 := ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu- ads129x.ko
KBUILD_armmp := ARCH=arm CROSS_COMPILE=arm-linux-gnueabihf- modules

.PHONY: cross-syntax check-arm check-armhf
cross-modules-%:
	+$(Q)kernel=$$(scripts/fetch-kernel 6.1 $*); \
		said=$$({ $(call kbuild,$(BUILD)/kbuild-$*,$$kernel/headers,$(GUEST_KBUILD) \
			KCFLAGS=-Werror $(KBUILD_$*)); } 2>&1) || said+=" (failed)"; \
		echo "$${said:+not }ok - the driver builds for $* without a warning$${said:+$$'\n'$$said}"; \
		[ -z "$$said" ]

# ARM has unsigned characters and 32-bit longs. The libraries' headers here are near enough.
cross-syntax: | $(BUILD)/build-config.h
	$(Q)arm-linux-gnueabihf-gcc -fsyntax-only $(subst -isystem,-idirafter,$(COMPILE_FLAGS)) \
		$(WARNINGS) -Werror $(LIB_SOURCES) $(call sources,$(filter-out overlay,$(PROGRAM_DIRS)))
	@echo "ok - userspace compiles for armhf without a warning"

check-arm: cross-modules-arm64 cross-modules-armmp cross-syntax $(DTBOS)
	$(Q)tests/arm/run

# Compiles everything again, and qemu-user is slow, so "make check" leaves this out.
check-armhf:
	$(Q)scripts/install-packages build check boards
	+$(Q)sysroot=$$(tests/arm/make-sysroot armhf); libraries=$$sysroot/usr/lib/arm-linux-gnueabihf; \
		PKG_CONFIG_SYSROOT_DIR=$$sysroot \
		PKG_CONFIG_LIBDIR=$$libraries/pkgconfig:$$sysroot/usr/share/pkgconfig \
		$(MAKE) BUILD=$(BUILD)/armhf CROSS_COMPILE=arm-linux-gnueabihf- SANITIZE= \
			CPPFLAGS=--sysroot=$$sysroot \
			LDFLAGS="--sysroot=$$sysroot -L$$libraries -Wl,-rpath-link,$$libraries:$$libraries/pulseaudio" \
			UNIT_RUNNER="qemu-arm -L $$sysroot" \
			$(BUILD)/armhf/bioinputd $(BUILD)/armhf/bioinput check-unit

.PHONY: lint-board
lint-board:
	$(Q)shellcheck dts/bioinput-board

LINTERS += lint-board
CHECKS += check-dts check-arm
CHECK_NEEDS += dtbs
CHECK_PACKAGES += boards
