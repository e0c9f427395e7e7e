# SPDX-License-Identifier: GPL-2.0-or-later
# The daemon, the command line and the library that they share.

PREFIX ?= /usr/local
DATADIR := $(PREFIX)/share/bioinput

ifeq ($(origin CC),default)
CC := $(CROSS_COMPILE)gcc
endif
AR := $(CROSS_COMPILE)ar
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g
Q := $(if $(V),,@)

# A warning fails the checks, but a newer compiler's must not keep anyone from installing.
export WERROR ?= $(if $(filter check% lint%,$(MAKECMDGOALS)),-Werror)
WARNINGS := -Wall -Wextra $(WERROR) -Wno-unused-parameter -Wshadow -Wformat=2 -Wundef \
	-Wno-format-truncation -Wmissing-prototypes -Wstrict-prototypes -Wvla
# Recursive variables, so that pkg-config runs only once its packages are installed.
library_cflags = $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(1)))
library_flags = $(shell $(PKG_CONFIG) --libs $(1))
LIBRARIES := libiio libsystemd libevdev xkbcommon inih json-c libzip fftw3 lapacke alsa \
	speech-dispatcher cairo
COMPILE_FLAGS = -std=gnu11 -Idaemon -Itests -I$(BUILD) -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 \
	$(call library_cflags,$(LIBRARIES))
LINK_LIBS = -Wl,--as-needed $(call library_flags,$(LIBRARIES)) -lm -pthread

define compile
@mkdir -p $(@D)
@echo "  CC  $<"
$(Q)$(CC) $(COMPILE_FLAGS) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) $(1) -MMD -MP -c -o $@ $<
endef

define link
@mkdir -p $(@D)
@echo "  LD  $@"
$(Q)$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $(filter %.o %.a,$^) $(LINK_LIBS) $(1)
endef

define archive
$(Q)rm -f $@ && $(AR) qcs $@ $^
endef

sources = $(sort $(wildcard $(foreach dir,$(1),daemon/$(dir)/*.c daemon/$(dir)/*/*.c)))
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))

# Each of these folders is a program; every other folder goes into the library.
PROGRAM_DIRS := service cli overlay panel speech backup-alarm bell
LIB_SOURCES := $(call sources,$(filter-out $(PROGRAM_DIRS),$(notdir $(wildcard daemon/*))))
LIB := $(BUILD)/libbioinput.a

.PHONY: all
all: $(BUILD)/bioinputd $(BUILD)/bioinput

$(BUILD)/obj/%.o: %.c | $(BUILD)/build-config.h
	$(call compile)

$(LIB): $(call objects,$(LIB_SOURCES))
	$(archive)

$(BUILD)/bioinputd: $(call objects,$(call sources,service)) $(LIB)
	$(call link)

$(BUILD)/bioinput: $(call objects,$(call sources,cli)) $(LIB)
	$(call link)

# Rewritten only when it changes, so that a new PREFIX rebuilds just its users.
.PHONY: always
$(BUILD)/build-config.h: always
	@mkdir -p $(@D)
	@text=$$(printf '#define VERSION "%s"\n#define DATADIR "%s"' $(VERSION) $(DATADIR)); \
	[ "$$text" = "$$(cat $@ 2>/dev/null)" ] || echo "$$text" >$@

-include $(shell find $(BUILD)/obj $(BUILD)/asan -name '*.d' 2>/dev/null)
