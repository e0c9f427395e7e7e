# SPDX-License-Identifier: GPL-2.0-or-later
# The service that carries the alarm to a GPIO line and to MQTT.

$(BUILD)/bioinput-bell: $(call objects,$(call sources,bell)) $(LIB)
	$(call link,$(call library_flags,libmosquitto))

all stage: $(BUILD)/bioinput-bell

.PHONY: install-bell check-bell
STAGED += install-bell

install-bell: $(BUILD)/bioinput-bell
	$(Q)$(call put,755,$(BINDIR),$<)
	$(Q)$(call put_filled,$(UNITDIR),systemd/bioinput-bell.service)
	$(Q)$(call put,644,$(PREFIX)/lib/sysusers.d,systemd/sysusers.d/bioinput-bell.conf)
	$(Q)$(call put,644,$(UDEVDIR),udev/72-bioinput-bell.rules)

# A certificate that the tests' broker uses, and one that it does not.
$(BUILD)/certificates/%.pem:
	@mkdir -p $(@D)
	$(Q)openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 36500 \
		-subj /CN=$* -addext subjectAltName=DNS:$* -keyout $(@:.pem=.key) -out $@ 2>/dev/null
	$(Q)chmod 644 $@

# Every fault of the line and the broker, which "make check" has no time for.
check-bell:
	$(Q)scripts/install-packages build vm bell
	$(Q)$(MAKE) -s -j$(JOBS) guest $(addprefix $(BUILD)/certificates/,localhost.pem other.pem) >/dev/null
	$(Q)tests/vm/run --systemd --add $(BUILD)/certificates:/opt/certificates bell tests/bell/run $(TOPIC)
