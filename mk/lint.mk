# SPDX-License-Identifier: GPL-2.0-or-later
# Linters. Other parts add theirs to LINTERS.

tree = $(shell find $(1) -type f $(2) 2>/dev/null | sort)
C_FILES = $(or $(FILES),$(call tree,daemon tests,-name '*.[ch]'))
SHELL_FILES = $(shell grep -rlE '^(#!/bin/(ba|busybox )?sh|# shellcheck shell)' \
	.ci scripts tests systemd udev debian 2>/dev/null)
PYTHON_FILES = $(call tree,scripts tests,-name '*.py')
TIDY_STAMPS = $(patsubst %.c,$(BUILD)/tidy/%.ok,$(filter-out $(TIDY_SKIP),$(filter %.c,$(C_FILES))))
LINTERS += lint-format lint-tidy lint-layers lint-shell lint-python

.PHONY: lint format $(LINTERS)
lint:
	$(Q)status=0; for linter in $(LINTERS); do \
		if $(MAKE) -s $$linter; then echo "ok - $$linter"; else echo "not ok - $$linter"; status=1; fi; \
	done; exit $$status

format:
	$(Q)clang-format -i $(C_FILES)

lint-format:
	$(Q)clang-format --dry-run -Werror $(C_FILES)

lint-tidy: $(TIDY_STAMPS)

$(BUILD)/tidy/%.ok: %.c .clang-tidy | $(BUILD)/build-config.h
	@mkdir -p $(@D)
	$(Q)clang-tidy --quiet $< -- $(COMPILE_FLAGS) $(TIDY_FLAGS) 2>&1 | sed '/warnings* generated/d'
	@touch $@

lint-layers:
	$(Q)scripts/check-layers

lint-shell:
	$(Q)shellcheck -x $(SHELL_FILES)

lint-python:
	$(Q)$(if $(PYTHON_FILES),flake8 --max-line-length 100 $(PYTHON_FILES))

CHECKS += lint
