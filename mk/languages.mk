# SPDX-License-Identifier: GPL-2.0-or-later
# The catalogues. The programs read them as they are, so there is nothing to compile.

CATALOGUES := $(wildcard daemon/data/languages/*.po)
TEMPLATE := $(BUILD)/bioinput.pot

.PHONY: pot update-po lint-languages
pot:
	@mkdir -p $(BUILD)
	$(Q)scripts/extract-messages $(TEMPLATE)

update-po: pot
	$(Q)for catalogue in $(CATALOGUES); do \
		msgmerge --quiet --previous --update --backup=none $$catalogue $(TEMPLATE); \
		msgattrib --no-obsolete --output-file=$$catalogue $$catalogue; \
		msgfmt --statistics --verbose --output-file=/dev/null $$catalogue; \
	done

lint-languages: pot
	$(Q)for catalogue in $(CATALOGUES); do scripts/check-catalogue $$catalogue $(TEMPLATE); done

# The desktop reads this file itself, so it must hold every language.
$(BUILD)/%.desktop: daemon/overlay/%.desktop $(CATALOGUES)
	@mkdir -p $(@D)
	$(Q)cp $< $@
	$(Q)for catalogue in $(CATALOGUES); do \
		msgfmt --desktop --locale=$$(basename $$catalogue .po) --template=$@ \
			--output-file=$@.new $$catalogue; \
		mv $@.new $@; \
	done

LINTERS += lint-languages
