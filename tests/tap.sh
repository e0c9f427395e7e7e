# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# TAP for shell tests. Each script of a suite runs in a subshell of its own.
#
# "$(...)" loses its command's status, and a dead program prints nothing. So give "equal" only an
# expected text that is written out and not empty. For the rest there are same, differs, prints,
# prints_nothing, lacks and finds_nothing.

# Results get out through this even from within "$(...)" or a redirection.
exec {TAP_OUTPUT}>&1

# result STATUS NAME [WHY]: outside a suite, as in a benchmark, a failure ends the script.
result() {
	if [ "$1" = 0 ]; then
		echo "ok - $2" >&"$TAP_OUTPUT"
		[ -z "${SUITE-}" ] || : >"$SUITE/reported"
		return 0
	fi
	echo "not ok - ${2//$'\n'/ }" >&"$TAP_OUTPUT"
	[ -z "${3-}" ] || echo "#   ${3//$'\n'/$'\n'#   }" >&"$TAP_OUTPUT"
	[ -n "${SUITE-}" ] || exit 1
	touch "$SUITE"/{reported,failed}
}

skip() {
	result 0 "$1 # SKIP $2"
}

# Texts

# equal NAME EXPECTED ACTUAL
equal() {
	[ -n "$2" ] || { result 1 "$1" "Silence is no proof here. Use prints_nothing."; return; }
	[ "$2" = "$3" ] && result 0 "$1" && return 0
	result 1 "$1" "expected '$2', got '$3'"
}

# same NAME TEXT TEXT: two outputs are equal, and not empty.
same() {
	[ -n "$2" ] && [ "$2" = "$3" ] && result 0 "$1" && return 0
	result 1 "$1" "expected the same text twice, got '$2' and '$3'"
}

# differs NAME TEXT TEXT: and neither is empty.
differs() {
	[ -n "$2" ] && [ -n "$3" ] && [ "$2" != "$3" ] && result 0 "$1" && return 0
	result 1 "$1" "expected two different texts, got '$2' and '$3'"
}

# matches NAME REGEX TEXT
matches() {
	[ -n "$2" ] && grep -qE -- "$2" <<<"$3"
	result $? "$1" "expected /$2/, got '$3'"
}

# within NAME LEAST MOST NUMBER
within() {
	[[ $4 =~ ^-?[0-9]*\.?[0-9]+(e[-+]?[0-9]+)?$ ]] &&
		awk -v n="$4" "BEGIN { exit !(n + 0 >= $2 && n + 0 <= $3) }"
	result $? "$1" "expected $2 to $3, got '$4'"
}

# Commands

# check NAME COMMAND...: the command succeeds.
check() {
	"${2:?a check needs a command}" "${@:3}" >"$SUITE/output" 2>&1
	result $? "$1" "${*:2}: $(tail -n 20 "$SUITE/output")"
}

# capture COMMAND...: sets PRINTED and STATUS. A failure anywhere in a function or a pipe counts.
capture() {
	PRINTED=$(
		set -eo pipefail
		shopt -s inherit_errexit
		"${1:?a check needs a command}" "${@:2}" 2>"$SUITE/errors"
	)
	STATUS=$?
}

# unexpected NAME EXPECTATION: a failure that shows what was captured.
unexpected() {
	result 1 "$1" "expected $2, got status $STATUS and '$PRINTED' $(tail -n 20 "$SUITE/errors")"
}

# prints NAME EXPECTED COMMAND...: the command succeeds, and prints just that.
prints() {
	local PRINTED STATUS
	capture "${@:3}"
	[ "$STATUS" = 0 ] && [ "$PRINTED" = "$2" ] && result 0 "$1" && return 0
	unexpected "$1" "'$2'"
}

# prints_nothing NAME COMMAND...
prints_nothing() {
	prints "$1" "" "${@:2}"
}

# lacks NAME REGEX COMMAND...: the command succeeds and prints something, of which no line matches.
lacks() {
	local PRINTED STATUS
	capture "${@:3}"
	[ "$STATUS" = 0 ] && [ -n "$PRINTED" ] && [ "$(grep -cE -- "$2" <<<"$PRINTED")" = 0 ] &&
		result 0 "$1" && return 0
	unexpected "$1" "a text without /$2/"
}

# finds_nothing NAME COMMAND...: for grep and pgrep, whose status is then 1, and 2 for an error.
finds_nothing() {
	local PRINTED STATUS
	capture "${@:2}"
	[ "$STATUS" = 1 ] && [ -z "$PRINTED" ] && [ ! -s "$SUITE/errors" ] && result 0 "$1" && return 0
	unexpected "$1" "no match"
}

# refuses NAME REGEX COMMAND...: the command fails, and says what matches.
refuses() {
	local said status
	said=$("${@:3}" 2>&1)
	status=$?
	# From 124 up, it ran out of time, could not be run, or was killed by a signal.
	if [ $status = 0 ] || [ $status -ge 124 ]; then
		result 1 "$1" "expected a refusal from ${*:3}, got status $status and '$said'"
	else
		matches "$1" "$2" "$said"
	fi
}

# with_errors COMMAND...: its messages count as output.
with_errors() {
	"$@" 2>&1
}

# Steps that checks depend on. They report only when they fail.

# must COMMAND...
must() {
	"$@" && return 0
	result 1 "a step succeeds: $*" "its status was $?"
	return 1
}

# listed COMMAND...: its output, for a loop that must not run over nothing.
listed() {
	local items
	items=$(set -o pipefail && "$@") && [ -n "$items" ] && echo "$items" && return 0
	result 1 "there is something to test in: $*"
	return 1
}

# comes_true SECONDS COMMAND...: the command succeeds within that time. The caller must report it.
comes_true() {
	local limit=$((SECONDS + $1 + 1))
	until "${@:2}" >/dev/null 2>&1; do
		# With no time given, there is one try.
		[ "$1" != 0 ] && [ $SECONDS -lt $limit ] || return 1
		sleep "${POLL_SECONDS:-0.1}"
	done
}

# wait_until SECONDS COMMAND...
wait_until() {
	comes_true "$@" && return 0
	result 1 "a wait ends within $1 s: ${*:2}"
	return 1
}

# Bash calls this, so a misspelt check does not just vanish.
command_not_found_handle() {
	result 1 "there is a command \"$1\""
	return 127
}

# Suites

# run_scripts SCRIPT...: each gets an empty folder, $WORK. A suite may define
# before_script and after_script.
run_scripts() {
	local script failed=0
	SUITE=$(mktemp -d)
	chmod 755 "$SUITE"
	[ $# != 0 ] || result 1 "there is a script to run" "Check the name of the topic."
	for script; do
		echo "# $script"
		WORK=$SUITE/$(basename "$script" .sh)
		mkdir "$WORK"
		rm -f "$SUITE"/{ended,reported}
		# "." would stop at a syntax error as if the script ended there.
		"$BASH" -n "$script" || result 1 "$script can be read"
		(
			! declare -F before_script >/dev/null || before_script
			# With no trap at all, bash 5.2 may exec a script's last command.
			trap '! declare -F after_script >/dev/null || after_script' EXIT
			# shellcheck source=/dev/null
			. "$script"
			: >"$SUITE/ended"
		)
		[ -e "$SUITE/ended" ] || result 1 "$script ran to its end"
		[ -e "$SUITE/reported" ] || result 1 "$script tested something"
	done
	[ ! -e "$SUITE/failed" ] || failed=1
	rm -rf "$SUITE"
	return $failed
}

# run_folder FOLDER TOPIC [SORT OPTION]: runs FOLDER/TOPIC.sh, or all if TOPIC is empty.
run_folder() {
	local scripts
	mapfile -t scripts < <(find "$1" -name "${2:-*}.sh" ! -name lib.sh | sort "${@:3}")
	run_scripts "${scripts[@]}"
}
