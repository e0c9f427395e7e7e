# SPDX-License-Identifier: GPL-2.0-or-later
# What the person sees, and the tests that go from muscle signal to a real desktop.

OVERLAY_LIBRARIES := gtk+-3.0 gtk-layer-shell-0 libpulse
OVERLAY_CFLAGS = $(call library_cflags,$(OVERLAY_LIBRARIES))
OVERLAY_LIBS = $(call library_flags,$(OVERLAY_LIBRARIES))
OVERLAY_SOURCES := $(call sources,overlay)
OVERLAY_DRAWING := $(filter-out %/main.c %/link.c %/pane.c %/supervisor.c %/sound.c \
	%/sound-server.c,$(OVERLAY_SOURCES))
DESKTOP_TOOLS := $(BUILD)/desktop/operate $(BUILD)/desktop/look $(BUILD)/desktop/idle

$(foreach tree,obj asan tidy,$(BUILD)/$(tree)/daemon/overlay/% $(BUILD)/$(tree)/tests/desktop/%): \
	private COMPILE_FLAGS += $(OVERLAY_CFLAGS)

all: $(BUILD)/bioinput-overlay $(BUILD)/bioinput-overlay.desktop

$(BUILD)/bioinput-overlay: $(call objects,$(OVERLAY_SOURCES)) $(LIB)
	$(call link,$(OVERLAY_LIBS))

.PHONY: install-overlay
install: install-overlay

install-overlay: $(BUILD)/bioinput-overlay $(BUILD)/bioinput-overlay.desktop
	$(Q)$(call put,755,$(BINDIR),$<)
	$(Q)$(call put_filled,/etc/xdg/autostart,$(BUILD)/bioinput-overlay.desktop)

$(BUILD)/desktop/%: $(BUILD)/obj/tests/desktop/%.o $(call objects,$(OVERLAY_DRAWING)) $(LIB)
	$(call link,$(OVERLAY_LIBS) $(call library_flags,x11 xext wayland-client))

$(BUILD)/asan/tests/desktop/scene: %: %.o $(OVERLAY_DRAWING:%.c=$(BUILD)/asan/%.o) \
		$(BUILD)/asan/libsupport.a $(BUILD)/asan/libbioinput.a
	$(call link,$(SANITIZE) $(OVERLAY_LIBS) -lcmocka)

.PHONY: check-overlay check-desktop overlay-pictures
# Fontconfig and GLib keep their caches to the end, which would be counted as leaks.
check-overlay: $(BUILD)/asan/tests/desktop/scene
	$(Q)ASAN_OPTIONS=detect_leaks=0 BIOINPUT_DATA=daemon/data CMOCKA_MESSAGE_OUTPUT=TAP $<

# TOPIC=xorg or TOPIC=sway runs one desktop. Screenshots arrive in build/vm/desktop/.
check-desktop: guest $(BUILD)/bioinput-overlay $(DESKTOP_TOOLS)
	$(Q)tests/vm/run --systemd --packages guest-desktop --timeout 2400 \
		--add $(BUILD)/bioinput-overlay:$(BINDIR)/bioinput-overlay \
		$(foreach tool,$(DESKTOP_TOOLS),--add $(tool):/opt/tests/bin/$(notdir $(tool))) \
		$(GUEST_OPTIONS) desktop tests/desktop/run $(TOPIC)

# The backup alarm, and a sound server that comes and goes. They wait a lot, so "make check" leaves
# them out.
.PHONY: check-sound
check-sound: guest $(BUILD)/bioinput-overlay $(BUILD)/desktop/look
	$(Q)tests/vm/run --systemd --packages guest-desktop \
		--add $(BUILD)/bioinput-overlay:$(BINDIR)/bioinput-overlay \
		--add $(BUILD)/desktop/look:/opt/tests/bin/look sound tests/sound/run $(TOPIC)

# Draws each of tests/desktop/views/ into build/views/, for looking at.
overlay-pictures: $(BUILD)/desktop/draw-view
	$(Q)mkdir -p $(BUILD)/views
	$(Q)for view in tests/desktop/views/*.json; do \
		BIOINPUT_DATA=daemon/data $< $$view $(BUILD)/views/$$(basename $$view .json).png \
			$(SETTINGS); done

CHECKS += check-overlay check-desktop
CHECK_NEEDS += $(BUILD)/bioinput-overlay $(DESKTOP_TOOLS) $(BUILD)/desktop/draw-view \
	$(BUILD)/asan/tests/desktop/scene
CHECK_PACKAGES += displays
