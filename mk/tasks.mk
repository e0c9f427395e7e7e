# SPDX-License-Identifier: GPL-2.0-or-later
# The commands that prepare the machine for themselves. Other parts add to:
#   CHECKS, BENCHES  targets; a check prints TAP
#   CHECK_NEEDS      what checks share, built once before they start side by side
#   CHECK_PACKAGES   lists in packages/

JOBS ?= $(shell nproc)
# These start first, so that none is left running alone at the end.
LONGEST := check-system-outputs check-desktop check-system-chip check-panel check-system-survive

# The tests' own tools, which need nothing built.
.PHONY: check-harness
check-harness:
	$(Q)tests/harness/run $(TOPIC)

CHECKS += check-harness

.PHONY: demo check bench
demo:
	$(Q)scripts/install-packages build vm
	@echo "Building the driver, the emulated chip and the daemon"
	$(Q)$(MAKE) -s -j$(JOBS) guest >/dev/null
	$(Q)tests/demo/run $(RECORDING)

check:
	$(Q)scripts/install-packages build $(CHECK_PACKAGES)
	$(Q)$(MAKE) -s -j$(JOBS) $(CHECK_NEEDS) | sed '/^  \(CC\|LD\)  /d'
	$(Q)JOBS=$$(($(JOBS) + 1)) scripts/run-checks '$(CHECK_NEEDS)' \
		$(LONGEST) $(filter-out $(LONGEST),$(CHECKS))

bench:
	$(Q)scripts/install-packages build $(CHECK_PACKAGES)
	$(Q)$(MAKE) -s $(BENCHES)
