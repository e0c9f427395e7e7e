# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# The closing line of scripts/run-checks and .ci/run, in a tree of made-up checks.

cp -R --parents .ci/run scripts/{lib.sh,run-checks} "$WORK"
cat >"$WORK/Makefile" <<'END'
check:
	@scripts/run-checks '' $(NAMES)
good:
	@printf '%s\n' 'ok - a' 'ok 2 b' '# not ok - a comment' 'ok - it skips a step'
bad:
	@printf '%s\n' 'ok - a' 'not ok - b'; false
skips:
	@printf '%s\n' 'ok - a # SKIP absent' 'ok 1 # SKIP kselftest' '1..0 # SKIP kselftest'
cmocka-skip:
	@echo 'not ok 1 # SKIP a'
crash: cmocka-skip
	@printf 'half a line'; false
silent:
	@true
END

# closing_line CHECKS: and whether .ci/run succeeds.
closing_line() {
	local said verdict=succeeds
	said=$(env -u MAKEFLAGS -u MAKELEVEL BUILD=build NAMES="$1" "$WORK/.ci/run" 2>&1) || verdict=fails
	echo "${said##*$'\n'}; $verdict"
}

equal "passes are counted" "3 passed, 0 failed, 0 skipped; succeeds" "$(closing_line good)"
equal "a failure is counted, after make's complaint" "4 passed, 1 failed, 0 skipped; fails" \
	"$(closing_line 'good bad')"
equal "each runner's skips are counted, as neither" "0 passed, 0 failed, 4 skipped; succeeds" \
	"$(closing_line 'skips cmocka-skip')"
equal "a skip does not hide a crash" "0 passed, 1 failed, 1 skipped; fails" "$(closing_line crash)"
equal "a check that tests nothing fails" "0 passed, 1 failed, 0 skipped; fails" "$(closing_line silent)"

echo "not a rule" >"$WORK/Makefile"
equal "a broken build has a closing line too" "0 passed, 1 failed, 0 skipped; fails" "$(closing_line good)"
