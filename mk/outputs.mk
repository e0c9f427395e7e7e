# SPDX-License-Identifier: GPL-2.0-or-later
# The daemon's voice and the USB gadget's set-up.

$(BUILD)/bioinput-speech: $(call objects,$(call sources,speech)) $(LIB)
	$(call link)

all stage: $(BUILD)/bioinput-speech

.PHONY: install-gadget install-speech
install: install-gadget install-speech
STAGED += install-gadget install-speech

install-gadget:
	$(Q)$(call put,755,$(LIBEXECDIR),systemd/bioinput-gadget)
	$(Q)$(call put_filled,$(UNITDIR),systemd/bioinput-gadget.service)
	$(Q)$(call put,644,$(UDEVDIR),udev/71-bioinput-gadget.rules)

install-speech: $(BUILD)/bioinput-speech
	$(Q)$(call put,755,$(LIBEXECDIR),$<)
	$(Q)$(call put_filled,$(UNITDIR),systemd/bioinput-speech.service systemd/bioinput-speech.socket)
