# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# The recordings, and beside them the program that scores a detector on them.

BIOINPUT=${BUILD:-build}/bioinput
RECORDINGS=${RECORDINGS:-../shared/data}
SCORER=${SCORER:-$RECORDINGS/../score}

# have_set SET
have_set() {
	[ -d "$RECORDINGS/$1" ] && [ -f "$SCORER" ]
}

# score SET [OPTION]...: prints "SET name value name value...", or what went wrong.
score() {
	# The scorer also fails for a missed target, which is no reason to withhold the figures.
	python3 "$SCORER" "$BIOINPUT" "$@" --data "$RECORDINGS" 2>&1 | grep -v '^missed\|^all targets'
}

# score_with_gaps MILLISECONDS SET: the same, with a gap cut into the recordings about every 2 s.
score_with_gaps() {
	local program=$BIOINPUT
	GAP_MS=$1 PROGRAM=$program BIOINPUT=tests/bench/detection/with-gaps.py score "$2"
}

# figure NAME LINE
figure() {
	awk -v name="$1" '{ for (i = 2; i < NF; i++) if ($i == name) print $(i + 1) }' <<<"$2"
}
