# SPDX-License-Identifier: GPL-2.0-or-later
# The carer's panel: its server, its page, and their tests in a browser.

PANEL_WEB := daemon/panel/web
PANEL_LIBS = $(call library_flags,libmicrohttpd) -lfftw3_threads

all: $(BUILD)/bioinput-panel

$(BUILD)/bioinput-panel: $(call objects,$(call sources,panel)) $(LIB)
	$(call link,$(PANEL_LIBS))

# For "bioinput panel --share".
$(BUILD)/bioinput: private LIBRARIES += libqrencode

.PHONY: install-panel stage-panel check-panel check-panel-share lint-panel
install: install-panel

install-panel: $(BUILD)/bioinput-panel
	$(Q)$(call put,755,$(BINDIR),$<)
	$(Q)$(call put,644,$(DATADIR)/panel,$(wildcard $(addprefix $(PANEL_WEB)/*.,html css js svg)))
	$(Q)$(call put_filled,$(UNITDIR),systemd/bioinput-panel.service systemd/bioinput-panel.socket)
	$(Q)$(call put,644,$(PREFIX)/lib/sysusers.d,systemd/sysusers.d/bioinput-panel.conf)

# Kept out of the main stage, so that "make demo" needs none of the panel's packages.
stage-panel: $(BUILD)/bioinput-panel
	$(Q)rm -rf $(BUILD)/stage-panel
	$(Q)$(MAKE) -s install-panel DESTDIR=$(abspath $(BUILD))/stage-panel

check-system-chip check-system-survive: stage-panel
check-system-chip check-system-survive: GUEST_OPTIONS += --add $(BUILD)/stage-panel:/
# Two boots of one disk, which is too slow for "make check". The guest borrows busybox's "ip".
check-panel-share: guest stage-panel
	$(Q)disk=$(BUILD)/panel-share.img; rm -f $$disk; trap 'rm -f $$disk' EXIT; \
	for boot in first-boot second-boot; do \
		tests/vm/run --systemd --disk $$disk --add $(BUILD)/stage-panel:/ \
			--add /bin/busybox:/usr/local/bin/busybox \
			panel-share-$$boot tests/system/run ../panel/share $$boot || exit; \
	done

# TOPIC=name runs tests/panel/test_name.py alone.
check-panel: $(BUILD)/bioinput-panel $(BUILD)/bioinputd $(BUILD)/bioinput $(BUILD)/desktop/draw-view
	$(Q)/usr/bin/python3 -B tests/panel/run.py $(TOPIC)

# Only Debian's own node looks for modules where Debian puts them.
lint-panel:
	$(Q)NODE_PATH=/usr/share/nodejs:/usr/lib/nodejs /usr/bin/eslint --format unix $(PANEL_WEB)
	$(Q)/usr/bin/tsc --project $(PANEL_WEB)

CHECKS += check-panel
CHECK_NEEDS += $(BUILD)/bioinput-panel stage-panel
CHECK_PACKAGES += displays panel
LINTERS += lint-panel
