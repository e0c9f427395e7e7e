# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# Each helper of tests/tap.sh, in a suite of its own.

# verdicts SCRIPT...: such a suite's results in one line, and then its exit status.
verdicts() {
	bash -uc '. tests/tap.sh; run_scripts "$@"' - "$@" 2>/dev/null | grep -oE '^(not )?ok' | paste -sd,
	echo "${PIPESTATUS[0]}"
}

# This does without the helpers that it tests.
expect() {
	local got
	got=$(verdicts "${@:3}" | paste -sd' ')
	if [ "$got" = "$2" ]; then
		result 0 "$1"
	else
		result 1 "$1" "expected '$2', got '$got'"
	fi
}

while IFS=: read -r expected script; do
	echo "$script" >"$WORK/case.sh"
	status=0
	[[ $expected != *not* ]] || status=1
	expect "the verdicts of: $script" "$expected $status" "$WORK/case.sh"
done <<'CASES'
ok,not ok,not ok:equal a 1 1; equal b 1 2; equal c "" "$(false)"
ok,not ok,not ok:same a x x; same b x y; same c "$(false)" "$(false)"
ok,not ok,not ok,not ok:differs a x y; differs b x x; differs c "" y; differs d x ""
ok,not ok,not ok:matches a 'b+' abc; matches b d abc; matches c "" abc
ok,ok,not ok,not ok:within a 0 2 1.5; within b -1 0 -1e-05; within c 0 2 2.1; within d 1 2 0
not ok,not ok,not ok:within a 0 2 ""; within b 0 2 null; within c 0 2 nan
ok,not ok:check a true; check b false
not ok:check a
ok,not ok,not ok:prints a x echo x; prints b x echo y; prints c x eval 'echo x; false'
ok,not ok,not ok:prints_nothing a true; prints_nothing b false; prints_nothing c echo x
not ok,not ok:prints_nothing a eval 'false | cat'; prints_nothing b eval 'false; true'
ok,not ok:prints_nothing a eval 'echo x >&2'; prints_nothing b with_errors eval 'echo x >&2'
ok,not ok,not ok,not ok:lacks a x echo y; lacks b x echo x; lacks c x true; lacks d '(' echo y
ok,not ok,not ok:finds_nothing a grep x /dev/null; finds_nothing b grep x /none; finds_nothing c echo
ok,not ok,not ok:refuses a x sh -c 'echo x; exit 2'; refuses b x echo x; refuses c x false
not ok:refuses a x sh -c 'echo x; kill -KILL $$'
not ok:refuses a . env no-such-program
ok,not ok:must true; check a true; must false >/dev/null
ok:for item in $(listed echo x); do equal a x "$item"; done
not ok,not ok:: "$(listed true)" "$(listed eval 'echo x; false')"
ok:second_try() { [ -e "$WORK/tried" ] || ! touch "$WORK/tried"; }; check a wait_until 120 second_try
not ok,ok:wait_until 0 false; check a true
not ok,ok:: "$(wait_until 0 false)"; check a true
ok:comes_true 0 false || skip a b
ok,not ok:check a true; eqaul b 1 2
ok,not ok:check a true; exit 0
ok,not ok:check a true; : "$unset"
not ok:true
CASES

printf '%s\n' 'check a true' 'if then' >"$WORK/case.sh"
expect "a syntax error fails" "not ok,ok 1" "$WORK/case.sh"
expect "a suite with no script fails" "not ok 1"
refuses "outside a suite, a wait that runs out ends the script" "^not ok - a wait" \
	bash -uc '. tests/tap.sh; wait_until 0 false; true'
