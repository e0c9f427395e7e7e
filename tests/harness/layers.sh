# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# The lint of includes notices what it is there for.

# with_include FILE HEADER: lints a copy of the tree in which FILE includes HEADER.
with_include() {
	rm -rf "$WORK/tree"
	mkdir -p "$WORK/tree/docs" "$(dirname "$WORK/tree/daemon/$1")"
	cp docs/architecture.md "$WORK/tree/docs/"
	cp -r daemon "$WORK/tree/"
	echo "#include \"$2\"" >>"$WORK/tree/daemon/$1"
	scripts/check-layers "$WORK/tree"
}

check "a folder may include one above it" with_include control/new.c base/log.h
refuses "but not one below it" "signal/new.c:1: signal may not include detect/controls.h" \
	with_include signal/new.c detect/controls.h
refuses "nor one in its own row" "cli may not include panel/" with_include cli/new.c panel/routes.h
refuses "a new folder needs a row" "daemon/new/ is not in the table" with_include new/new.c base/log.h
refuses "the service's parts may not include each other" "include each other.*storage.* worker" \
	with_include service/worker.c service/storage.h
