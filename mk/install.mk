# SPDX-License-Identifier: GPL-2.0-or-later
# Installation. Other parts add themselves as prerequisites of "install".

BINDIR := $(PREFIX)/bin
LIBEXECDIR := $(PREFIX)/libexec/bioinput
UNITDIR ?= $(PREFIX)/lib/systemd/system
UDEVDIR ?= $(PREFIX)/lib/udev/rules.d
# The bus does not look under /usr/local.
BUSDIR := $(if $(filter /usr,$(PREFIX)),/usr/share,/etc)/dbus-1/system.d

# $(call put,MODE,FOLDER,FILES)
put = install -D -p -m $(1) -t $(DESTDIR)$(2) $(3)
# $(call put_filled,FOLDER,FILES): the same with mode 644, filling in each @NAME@ of FILLED.
FILLED := BINDIR DATADIR LIBEXECDIR VERSION
put_filled = $(call put,644,$(1),$(2)); \
	sed -i $(foreach name,$(FILLED),-e 's|@$(name)@|$($(name))|g') \
	$(addprefix $(DESTDIR)$(1)/,$(notdir $(2)))

.PHONY: install install-daemon
install: install-daemon

install-daemon: $(BUILD)/bioinputd $(BUILD)/bioinput
	$(Q)$(call put,755,$(BINDIR),$(filter $(BUILD)/%,$^) systemd/bioinput-inspect)
	$(Q)$(call put_filled,$(UNITDIR),systemd/bioinputd.service systemd/bioinput-awake.service \
		systemd/bioinput-inspect.service)
	$(Q)$(call put,644,$(DATADIR),systemd/network-source.conf)
	$(Q)$(call put,644,$(PREFIX)/lib/sysusers.d,systemd/sysusers.d/bioinput.conf)
	$(Q)$(call put_filled,$(UDEVDIR),udev/70-bioinput.rules)
	$(Q)$(call put,644,$(BUSDIR),systemd/org.bioinput.Daemon1.conf)
	$(Q)install -d $(DESTDIR)$(DATADIR) $(DESTDIR)/etc/bioinput/bioinput.conf.d
	$(Q)umask 022 && cp -R --no-preserve=mode,ownership daemon/data/. $(DESTDIR)$(DATADIR)
	$(Q)[ -e $(DESTDIR)/etc/bioinput/bioinput.conf ] || \
		$(call put,644,/etc/bioinput,daemon/config/bioinput.conf)
