# SPDX-License-Identifier: GPL-2.0-or-later
# The reference in docs/settings.md is made from the table of settings.

.PHONY: docs
docs: $(BUILD)/bioinput
	$(Q)sed -i '/^## \[/,$$d' docs/settings.md
	$(Q)$(BUILD)/bioinput settings --reference | sed 1d >>docs/settings.md
