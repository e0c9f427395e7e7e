# SPDX-License-Identifier: GPL-2.0-or-later
# The daemon's voice, the backup alarm and the USB gadget's set-up.

$(BUILD)/bioinput-speech: $(call objects,$(call sources,speech)) $(LIB)
	$(call link)

$(BUILD)/bioinput-backup-alarm: $(call objects,$(call sources,backup-alarm)) $(LIB)
	$(call link)

all stage: $(BUILD)/bioinput-speech $(BUILD)/bioinput-backup-alarm

.PHONY: install-gadget install-speech install-backup-alarm
install: install-gadget
# bioinputd.service cannot be enabled without these units.
install-daemon: install-backup-alarm install-speech
STAGED += install-gadget

install-gadget:
	$(Q)$(call put,755,$(LIBEXECDIR),systemd/bioinput-gadget)
	$(Q)$(call put_filled,$(UNITDIR),systemd/bioinput-gadget.service)
	$(Q)$(call put,644,$(UDEVDIR),udev/71-bioinput-gadget.rules)

install-speech: $(BUILD)/bioinput-speech
	$(Q)$(call put,755,$(LIBEXECDIR),$<)
	$(Q)$(call put_filled,$(UNITDIR),systemd/bioinput-speech.service systemd/bioinput-speech.socket)

install-backup-alarm: $(BUILD)/bioinput-backup-alarm
	$(Q)$(call put,755,$(LIBEXECDIR),$<)
	$(Q)$(call put_filled,$(UNITDIR),systemd/bioinput-backup-alarm.service)
	$(Q)$(call put,644,$(BUSDIR),systemd/org.bioinput.BackupAlarm1.conf)
