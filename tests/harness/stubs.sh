# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# The command-line suite, with programs that do nothing but exit. Its checks must notice.

# These read only the project's files.
ABOUT_FILES='describes itself|has a page for the carer'
# These say what did not happen, and the check before each shows that the program ran.
ABOUT_ABSENCE='and makes no file|and then leaves no file|and nothing of them is left'
# Success in silence is all that these ask for, and their neighbours check the output.
ABOUT_SUCCESS='finds its controls|never for blinks'

# fooled_by STATUS EXCUSED: the checks that pass, but for those whose names match.
fooled_by() {
	local stubs=$WORK/exit-$1
	mkdir "$stubs"
	printf '#!/bin/sh\nexit %d\n' "$1" | tee "$stubs/bioinput" >"$stubs/bioinputd"
	chmod +x "$stubs"/*
	BUILD=$stubs WAIT_SECONDS=0 tests/cli/run >"$stubs/log" 2>&1 </dev/null
	grep '^ok ' "$stubs/log" | grep -vE "# SKIP|$2" >"$stubs/fooled"
	prints_nothing "no check passes with programs that only exit $1" cat "$stubs/fooled"
	same "and every script was tried" "$(find tests/cli -name '*.sh' ! -name lib.sh | sort)" \
		"$(sed -n 's|^# \(tests/cli/\)|\1|p' "$stubs/log")"
	finds_nothing "to its end" grep 'ran to its end' "$stubs/log"
}

fooled_by 1 "$ABOUT_FILES|$ABOUT_ABSENCE"
fooled_by 0 "$ABOUT_FILES|$ABOUT_ABSENCE|$ABOUT_SUCCESS"
