# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# Shared by the build and test scripts, which run from the top of the tree.

BUILD=${BUILD:-build}
CACHE=$BUILD/cache

die() {
	echo "${0##*/}: $*" >&2
	exit 1
}

as_root() {
	if [ "$(id -u)" = 0 ]; then
		"$@"
	else
		command -v sudo >/dev/null || die "this step needs root. Run it as root, or install sudo."
		sudo "$@"
	fi
}

# Prints a list file's words, without its comments.
list_words() {
	sed -e 's/#.*//' "$@" | xargs -r -n1
}

# packages LIST...: the names in packages/LIST.txt.
packages() {
	local list
	for list; do
		list_words "packages/$list.txt" || exit
	done | sort -u
}

# Parallel jobs want the same downloads. Holds NAME's lock until the script ends.
lock_cache() {
	mkdir -p "$CACHE/"
	exec 8>"$CACHE/$1.lock"
	flock 8
}
