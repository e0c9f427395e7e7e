# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash disable=SC2034
. tests/bench/detection/lib.sh

BENCH_HELP=${BUILD:-build}/tests/bench-help
export BIOINPUT_DATA=daemon/data CONFIGURATION_DIRECTORY=/nonexistent
mapfile -t PROFILES < <(basename -s .conf daemon/data/profiles/*.conf)

# train NAME KIND GENERATOR-KEYS EFFORT...: each effort twice, for 4 s.
train() {
	local script=$STATE_DIRECTORY/$1.txt
	printf '%s\n' "${@:4}" "${@:4}" | awk '{ print 8 * NR "\t" 8 * NR + 4 "\t" $0 }' >"$script"
	"$BIOINPUT" train "$2" --output "$STATE_DIRECTORY/models/$1.json" \
		"generator:$3,channels=4,script=$script" >/dev/null
}

# train_models FOLDER: the two that shipped profiles ask for.
train_models() {
	export STATE_DIRECTORY=$1
	mkdir -p "$1/models"
	train gestures gesture rate=500 "1 left" "2 right" "3 up" "4 down" "1+4 click" &&
		train motor motor kind=alpha "2 left" "3 right"
}

# percentages: from the program's counts to a line "NAME<tab>PERCENT" for each call.
percentages() {
	awk -F'\t' '!/^#/ { printf "%s\t%.1f\n", $1, 100 * $2 / $3 }'
}
