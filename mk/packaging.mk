# SPDX-License-Identifier: GPL-2.0-or-later
# The manuals, the driver's installation, "make install" on a live system, and Debian packages.

MANDIR := $(PREFIX)/share/man
DOCDIR := $(PREFIX)/share/doc/bioinput
APTDIR := /etc/apt/apt.conf.d
DKMSDIR := /usr/src/bioinput-$(VERSION)

# Each page is made from the --help of the program named here.
$(BUILD)/man/bioinput.1 $(BUILD)/man/bioinput.conf.5: $(BUILD)/bioinput
$(BUILD)/man/bioinputd.8: $(BUILD)/bioinputd
$(BUILD)/man/bioinput-bell.8: $(BUILD)/bioinput-bell
$(BUILD)/man/bioinput-panel.1: $(BUILD)/bioinput-panel
$(BUILD)/man/bioinput-overlay.1: $(BUILD)/bioinput-overlay
$(BUILD)/man/bioinput-inspect.8: systemd/bioinput-inspect
$(BUILD)/man/bioinput-board.8: dts/bioinput-board

$(BUILD)/man/%: man/%.scd scripts/make-manual $(BUILD)/build-config.h
	@mkdir -p $(@D)
	@echo "  MAN $@"
	$(Q)scripts/make-manual $< $(lastword $^) | \
		sed 's|@DATADIR@|$(DATADIR)|; s|@DOCDIR@|$(DOCDIR)|' | scdoc >$@

# A cross-built program cannot be asked for its help.
pages = $(if $(CROSS_COMPILE),,$(addprefix $(BUILD)/man/,$(1)))
put_pages = $(foreach page,$(filter $(BUILD)/man/%,$^), \
	$(call put,644,$(MANDIR)/man$(subst .,,$(suffix $(page))),$(page));)

.PHONY: manuals install-manuals install-panel-manual install-overlay-manual
manuals: $(call pages,$(basename $(notdir $(wildcard man/*.scd))))
all: dtbs manuals

install-manuals: $(call pages,bioinput.1 bioinput.conf.5 bioinputd.8 bioinput-bell.8 \
	bioinput-inspect.8)
	$(Q)$(put_pages)
	$(Q)$(call put,644,$(DOCDIR),$(wildcard docs/*.md))

install-panel: install-panel-manual
install-overlay: install-overlay-manual
install-panel-manual install-overlay-manual: install-%-manual: $(call pages,bioinput-%.1)
	$(Q)$(put_pages)

.PHONY: install-driver install-activator install-headless uninstall
install-driver: $(DTBOS) $(call pages,bioinput-board.8)
	$(Q)$(put_pages)
	$(Q)$(call put,644,$(DATADIR)/overlays,$(DTBOS))
	$(Q)$(call put_filled,$(PREFIX)/sbin,dts/bioinput-board)
	$(Q)chmod 755 $(DESTDIR)$(PREFIX)/sbin/bioinput-board
	$(Q)$(call put,644,$(PREFIX)/lib/modprobe.d,dts/bioinput.conf)
	$(Q)$(call put,644,$(DKMSDIR)/kernel,$(wildcard kernel/*.[ch]))
	$(Q)$(call put_filled,$(DKMSDIR),Kbuild scripts/dkms.conf)
	$(Q)sed -i '/emulator/,$$d' $(DESTDIR)$(DKMSDIR)/Kbuild
	$(Q)$(call put,755,$(LIBEXECDIR),scripts/bioinput-check-driver)
	$(Q)$(call put_filled,$(APTDIR),scripts/90bioinput.conf)
ifeq ($(DESTDIR),)
	$(Q)MAKEFLAGS= scripts/build-driver $(VERSION)
	$(Q)$(if $(filter install-driver,$(MAKECMDGOALS)),scripts/bioinput-check-driver)
endif

install-activator:
	$(Q)$(call put,755,$(LIBEXECDIR),systemd/bioinput-activate)

# What goes into the package "bioinput".
CORE := install-daemon install-gadget install-speech install-bell install-manuals install-activator
.PHONY: install-core
install-core: $(CORE)

install install-headless: install-core install-driver
ifeq ($(DESTDIR),)
	$(Q)$(LIBEXECDIR)/bioinput-activate
	$(Q)units=(bioinputd.service $(if $(filter install,$@),bioinput-panel.socket)); \
		systemctl -q enable "$${units[@]}" bioinput-bell.service; \
		[ ! -d /run/systemd/system ] || systemctl restart "$${units[@]}"
	$(Q)# Restarting the bell would call the nurse.
	$(Q)[ ! -d /run/systemd/system ] || systemctl reload-or-restart bioinput-bell.service
	@echo 'Installed. Next: "sudo bioinput-board BOARD", a reboot, and "sudo bioinput doctor".'
	$(Q)scripts/bioinput-check-driver
endif

# Leaves /etc/bioinput and /var/lib/bioinput*, which are the person's.
uninstall:
ifeq ($(DESTDIR),)
	$(Q)[ ! -d /run/systemd/system ] || systemctl stop 'bioinput*'
	$(Q)rm -f /etc/systemd/system/*.wants/bioinput*
	$(Q)# The checkout may be newer than what it installed.
	$(Q)shopt -s nullglob; for built in /var/lib/dkms/bioinput/[0-9]*; do \
		dkms remove -q --all "bioinput/$${built##*/}"; rm -rf "/usr/src/bioinput-$${built##*/}"; \
	done
endif
	$(Q)rm -rf $(addprefix $(DESTDIR),$(DKMSDIR) $(UNITDIR)/bioinput* $(UDEVDIR)/*-bioinput* \
		$(BUSDIR)/org.bioinput.* $(APTDIR)/*bioinput* /etc/xdg/autostart/bioinput-* \
		$(MANDIR)/man*/bioinput* \
		$(PREFIX)/{bin,sbin,libexec,share,share/doc,lib/modprobe.d,lib/sysusers.d}/bioinput*)
	$(Q)[ -n "$(DESTDIR)" ] || [ ! -d /run/systemd/system ] || systemctl daemon-reload

# dpkg-buildpackage works in place and writes to the parent folder, so it is given a copy.
.PHONY: deb deb-headless check-install check-packages
deb deb-headless:
	$(Q)scripts/install-packages build deb $(if $(filter deb,$@),displays)
	$(Q)rm -rf $(BUILD)/deb && mkdir -p $(BUILD)/deb/bioinput
	$(Q)tar -c --exclude=./build --exclude=./$(BUILD) --exclude=./.git . | tar -x -C $(BUILD)/deb/bioinput
	@echo "Building the packages. The log is $(BUILD)/deb/build.log."
	$(Q)cd $(BUILD)/deb/bioinput && env -u BUILD -u MAKEFLAGS -u MAKELEVEL dpkg-buildpackage -b -uc \
		$(if $(filter deb,$@),,-Ppkg.bioinput.headless) >../build.log 2>&1 || \
		{ tail -n 30 ../build.log; exit 1; }
	$(Q)ls $(BUILD)/deb/*.deb

check-install: all
	$(Q)tests/packages/staged

# Compiles everything three times more and boots four times, so "make check" leaves this out.
check-packages:
	$(Q)scripts/install-packages build displays vm lintian
	$(Q)$(MAKE) -s -j$(JOBS) all guest >/dev/null
	$(Q)$(MAKE) deb
	$(Q)MAKEFLAGS= tests/packages/run $(TOPIC)

CHECKS += check-install
CHECK_NEEDS += all
CHECK_PACKAGES += displays
