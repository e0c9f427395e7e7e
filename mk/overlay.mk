# SPDX-License-Identifier: GPL-2.0-or-later
# What the person sees, and the tests that go from muscle signal to a real desktop.

OVERLAY_LIBRARIES := gtk+-3.0 gtk-layer-shell-0
OVERLAY_CFLAGS = $(call library_cflags,$(OVERLAY_LIBRARIES))
OVERLAY_LIBS = $(call library_flags,$(OVERLAY_LIBRARIES))
OVERLAY_SOURCES := $(call sources,overlay)
OVERLAY_DRAWING := $(filter-out %/main.c %/link.c %/pane.c,$(OVERLAY_SOURCES))
DESKTOP_TOOLS := $(patsubst tests/desktop/%.c,$(BUILD)/desktop/%,$(wildcard tests/desktop/*.c))

$(foreach tree,obj asan tidy,$(BUILD)/$(tree)/daemon/overlay/% $(BUILD)/$(tree)/tests/desktop/%): \
	private COMPILE_FLAGS += $(OVERLAY_CFLAGS)

all: $(BUILD)/bioinput-overlay

$(BUILD)/bioinput-overlay: $(call objects,$(OVERLAY_SOURCES)) $(LIB)
	$(call link,$(OVERLAY_LIBS))

.PHONY: install-overlay
install: install-overlay

install-overlay: $(BUILD)/bioinput-overlay
	$(Q)$(call put,755,$(BINDIR),$<)
	$(Q)$(call put_filled,/etc/xdg/autostart,daemon/overlay/bioinput-overlay.desktop)

$(BUILD)/desktop/%: $(BUILD)/obj/tests/desktop/%.o $(call objects,$(OVERLAY_DRAWING)) $(LIB)
	$(call link,$(OVERLAY_LIBS))
