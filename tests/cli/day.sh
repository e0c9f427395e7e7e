# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# Eight simulated hours, in which the gel dries and the muscle fades to a quarter.

day=$GENERATOR,seconds=28800,rate=500,channels=1,period=10,first=5,fade=0.25,drying=2
bioinput replay "$day" | awk '$3 == "BTN_LEFT" && $4 == 1 {
	if (($1 - 5) % 10 < 1) hits[int($1 / 3600)]++; else false++
} END { print hits[0] + 0, hits[7] + 0, NR ? false + 0 : "no events" }' >"$WORK/counts"
read -r first last false <"$WORK/counts"
equal "the first hour's 360 contractions click" 360 "$first"
within "and so do the last hour's" 355 360 "$last"
equal "with no false click all day" 0 "$false"
