# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# TAP for shell tests. Each script of a suite runs in a subshell of its own.

# result STATUS NAME [WHY]
result() {
	if [ "$1" = 0 ]; then
		echo "ok - $2"
	else
		echo "not ok - $2"
		[ -z "${3-}" ] || echo "#   ${3//$'\n'/$'\n'#   }"
		touch "$SUITE/failed"
	fi
}

# check NAME COMMAND...: the command succeeds.
check() {
	local name=$1
	shift
	"$@" >"$SUITE/output" 2>&1
	result $? "$name" "$*: $(tail -n 20 "$SUITE/output")"
}

# equal NAME EXPECTED ACTUAL
equal() {
	[ "$2" = "$3" ] && result 0 "$1" && return
	result 1 "$1" "expected '$2', got '$3'"
}

# matches NAME REGEX TEXT
matches() {
	grep -qE -- "$2" <<<"$3"
	result $? "$1" "expected /$2/, got '$3'"
}

# within NAME LEAST MOST NUMBER
within() {
	awk -v n="$4" "BEGIN { exit !(n != \"\" && n + 0 >= $2 && n + 0 <= $3) }"
	result $? "$1" "expected $2 to $3, got '$4'"
}

# refuses NAME REGEX COMMAND...: the command fails, and says what matches.
refuses() {
	local name=$1 pattern=$2 said
	shift 2
	if said=$("$@" 2>&1); then
		result 1 "$name" "$* succeeded"
	else
		matches "$name" "$pattern" "$said"
	fi
}

skip() {
	echo "ok - $1 # SKIP $2"
}

# run_scripts SCRIPT...: each gets an empty folder, $WORK. A suite may define
# before_script and after_script.
run_scripts() {
	local script
	SUITE=$(mktemp -d)
	chmod 755 "$SUITE"
	for script; do
		echo "# $script"
		WORK=$SUITE/$(basename "$script" .sh)
		mkdir "$WORK"
		(
			! declare -F before_script >/dev/null || before_script
			! declare -F after_script >/dev/null || trap after_script EXIT
			# shellcheck source=/dev/null
			. "$script"
			true
		) || result 1 "$script ran to its end"
	done
	local failed=0
	[ ! -e "$SUITE/failed" ] || failed=1
	rm -rf "$SUITE"
	return $failed
}
