# SPDX-License-Identifier: GPL-2.0-or-later
#
#   make          builds userspace into build/
#   make demo     clicks a virtual mouse from an emulated chip, in QEMU
#   make check    runs every test and linter
#   make install  installs userspace; PREFIX and DESTDIR work
#
# The rules live in mk/, a file for each part of the tree.

VERSION := 0.1.2
BUILD ?= build
export BUILD

SHELL := /bin/bash
.SHELLFLAGS := -o pipefail -ec
.DELETE_ON_ERROR:
.SECONDARY:
.DEFAULT_GOAL := all
MAKEFLAGS += --no-builtin-rules --no-print-directory

FIRST := mk/build.mk mk/install.mk mk/guest.mk
LAST := mk/lint.mk mk/tasks.mk
include $(FIRST) $(filter-out $(FIRST) $(LAST),$(sort $(wildcard mk/*.mk))) $(LAST)

.PHONY: clean
clean: # Downloads are kept; remove build/ to lose those too.
	rm -rf $(filter-out $(BUILD)/cache,$(wildcard $(BUILD)/*))
