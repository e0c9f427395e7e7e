# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
. tests/bench/detection/lib.sh

# guard SET METHOD [FIGURE LEAST MOST]...
guard() {
	local set=$1 method=$2 line
	shift 2
	if ! have_set "$set"; then
		skip "$set, $method" "no recordings in $RECORDINGS"
		return
	fi
	if [ "$method" = default ]; then
		line=$(score "$set")
	else
		line=$(score "$set" --method "$method")
	fi
	echo "# ${line//$'\n'/$'\n'# }"
	for (( ; $#; )); do
		within "$set, $method: $1 is from $2 to $3" "$2" "$3" "$(figure "$1" "$line")"
		shift 3
	done
}

guard switch-clean ratio hfd 95.8 99.8
guard switch-clean default hfd 98 100 press_ms 0 125
guard switch-taps default hfd 97 100 press_ms 0 100 release_ms 0 200
guard switch-noise default hfd 96 100
guard switch-mains default hfd 97 100
guard switch-knocks default hfd 95 100
guard switch-weak default hfd 85 100
guard switch-idle default hits 95 100 false_per_hour 0 20
guard alpha default hfd 70 100 press_ms 0 2000
guard gesture default accuracy 93 100 active_at_rest 0 3
guard gesture-refit default accuracy 70 100 active_at_rest 0 5
guard motor default accuracy 62 100
