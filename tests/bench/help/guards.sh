# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
. tests/bench/help/lib.sh

# guard TITLE LEAST-PERCENTS ARGUMENT...: one percentage for each kind of call, in their order.
guard() {
	local title=$1 least name percent i=0
	read -ra least <<<"$2"
	"$BENCH_HELP" "${@:3}" >"$WORK/counts"
	grep '^#' "$WORK/counts"
	while IFS=$'\t' read -r name percent; do
		within "$title: $name, in ${least[i]} % or more" "${least[i]}" 100 "$percent"
		i=$((i + 1))
	done < <(percentages <"$WORK/counts")
	equal "$title: every kind of call was made" "${#least[@]}" "$i"
}

# false_alarms BODY SET...
false_alarms() {
	local set files=()
	for set in "${@:2}"; do
		files+=("$RECORDINGS/$set"/*.edf)
	done
	"$BENCH_HELP" idle "$1" "${files[@]}" | tail -n 1 | cut -f1
}

must train_models "$WORK"
guard "simulated muscles" "95 95 95 95 95 95 95 95" simulated muscle 20 2 "${PROFILES[@]}"
guard "simulated eyes" "95 90 95 95 40 90 95 95" simulated eyes 20 3 "${PROFILES[@]}"

if have_set switch-clean; then
	guard "real effort" "90 55 75 90 35 60 85 85" steady muscle 4 "$RECORDINGS"/switch-clean/*.edf
	within "real brows, hearts and idle arms call once at most" 0 1 \
		"$(false_alarms muscle switch-brow switch-chest switch-idle)"
	within "and so do real open eyes" 0 1 "$(false_alarms eyes alpha-idle)"
else
	skip "calls with real effort" "no recordings in $RECORDINGS"
fi
