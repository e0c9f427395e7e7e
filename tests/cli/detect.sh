# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash

equal "detect prints a label line for each simulated contraction" 6 \
	"$(bioinput detect emg "$GENERATOR,seconds=20" | grep -cP '^\d+\.\d{3}\t\d+\.\d{3}\temg$')"
same "cutting the end off changes no earlier decision" \
	"$(bioinput detect emg "$GENERATOR,seconds=20" | head -n 3)" "$(bioinput detect emg "$GENERATOR,seconds=11")"

# presses OPTION...: for two contractions on channel 1.
presses() {
	bioinput detect emg "$@" "$GENERATOR,seconds=9,active=1" | wc -l
}
prints "--channels leaves the others out" $'2\n0' eval 'presses --channels 1; presses --channels 2'
prints "--set reaches the detector" $'2\n0' eval 'presses; presses --set Press=900'
matches "muscles names the pair" 'muscles\.both$' \
	"$(bioinput detect muscles --channels 1,2 "$GENERATOR,seconds=5,active=1+2")"
equal "--trace prints a title and 20 rows a second" 101 "$(bioinput detect level --trace "$GENERATOR,seconds=5" | wc -l)"
matches "a flat recording is explained" "flat or clipped" \
	"$(bioinput detect emg "$GENERATOR,kind=rest,seconds=3,noise=0,hum=0,drift=0" 2>&1)"

refuses "a detector must be named" "needs a detector" bioinput detect
refuses "an unknown method lists the others" "adaptive, ratio" bioinput detect emg --method best
refuses "--set takes only [Input]" "no setting of \[Input\]" bioinput detect emg --set Output.Device=none
refuses "muscles says how many channels it takes" "2 to 4 channels, not 8" bioinput detect muscles
refuses "a slow recording is refused" "Use 125 or more" bioinput detect emg "$GENERATOR,rate=100"

equal "score compares every method" '["adaptive","ratio","deviation","fixed"]' \
	"$(bioinput score --channels 1 --json "$GENERATOR,seconds=20" | jq -c '[.methods[].method]')"
matches "and names the best" "Input.Method=adaptive" "$(bioinput score --channels 1 "$GENERATOR,seconds=20")"
# Three marks of which two are on channel 1, and one effort there that is no mark.
printf '3 4 1 go\n7 8 1 go\n11 12 2 go\n15 16 1 stir\n19 20 1 unscored\n' >"$WORK/script"
equal "HFD is hits less false presses" "[2,1,33]" "$(
	bioinput score --channels 1 --method adaptive --label go --json "$GENERATOR,seconds=22,script=$WORK/script" |
		jq -c '.methods[] | [.hits, .false, (.hfd | round)]'
)"
refuses "score needs marks" "has no marks" bioinput score "$GENERATOR,kind=rest,seconds=2"
