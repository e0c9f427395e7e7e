# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# bioinput train, and detect with what it makes.

# Three gestures, twice each.
cat >"$WORK/script" <<'EOF'
2	5	1+2:0.3 fist
8	11	2+3:0.5 open hand
14	17	3+1:0.2 point
20	23	1+2:0.3 fist
26	29	2+3:0.5 open hand
32	35	3+1:0.2 point
EOF
# session SEED [OPTION]
session() {
	echo "$(generator "$1"),channels=3,rate=500,seconds=38,script=$WORK/script${2:+,$2}"
}
model=$WORK/hand.json
labels() {
	cut -f3 | paste -sd,
}

said=$(bioinput train gesture --output "$model" "$(session 1)")
matches "training reports on held-out repetitions" "^6 of 6 repetitions" "$said"
equal "the model is versioned JSON" "1 covariance" "$(jq -r '"\(.version) \(.method)"' "$model")"
equal "another session's gestures are named" "fist,open hand,point,fist,open hand,point" \
	"$(bioinput detect --model "$model" "$(session 2)" | labels)"

matches "several files are learned together" "^12 of 12" \
	"$(bioinput train gesture --method hudgins --output "$model" "$(session 1)" "$(session 3)")"
bioinput train gesture --labels point,fist --output "$model" "$(session 1)" >/dev/null
equal "--labels chooses and orders them" "point,fist" "$(jq -r '.labels | join(",")' "$model")"

cp "$WORK/script" "$WORK/spoilt"
printf '%s\t%s\t1:0 bad\n' 13 18 31 36 >>"$WORK/spoilt"
refuses "a gesture within a bad span is not learned" 'signal for "point"' \
	bioinput train gesture --output "$model" "$(session 1 "script=$WORK/spoilt")"

before=$(cksum "$model")
refuses "a label that is not there" 'signal for "wave"' \
	bioinput train gesture --labels wave --output "$model" "$(session 1)"
refuses "files at different rates" "trained at 500 .* has 250" \
	bioinput train gesture --output "$model" "$(session 1)" "$(session 1 rate=250)"
refuses "three labels for a motor model" "one label too many.*--labels" \
	bioinput train motor --output "$model" "$(session 1)"
refuses "a recording with no marks" "no labels" \
	bioinput train gesture --output "$model" "$GENERATOR,kind=rest,seconds=5"
refuses "an unknown method" "covariance, hudgins, features" \
	bioinput train gesture --method magic --output "$model" "$(session 1)"
same "a refusal leaves the old model" "$before" "$(cksum "$model")"
refuses "a recording is not overwritten" "is not a model" \
	bioinput train gesture --output "$WORK/script" "$(session 1)"

refuses "a model at another rate" "trained at 500" bioinput detect --model "$model" "$(session 1 rate=1000)"
head -c 900 "$model" >"$WORK/cut.json"
refuses "a model that is cut short" "cut.json:1: .*ends too soon" \
	bioinput detect --model "$WORK/cut.json" "$(session 2)"
jq . "$model" | sed 's/$/\r/' | iconv -t UTF-16 >"$WORK/edited.json"
same "a model saved by a Windows editor" "$(bioinput detect --model "$model" "$(session 2)")" \
	"$(bioinput detect --model "$WORK/edited.json" "$(session 2)")"

# Real ADS1299 data with heavy hum. Its spectrogram shows alpha at the back of the head from 19 to
# 77 s, and blinks and jaw clenches before and after.
real=$RECORDINGS/as-saved/openbci-v6.txt
if [ -f "$real" ]; then
	equal "alpha presses only while there is alpha" "during" \
		"$(bioinput detect alpha --channels 7,8 "$real" |
			awk '{ print ($1 > 19 && $2 < 79 ? "during" : "outside") }' | sort -u)"
	prints_nothing "and never for blinks on the forehead" bioinput detect alpha --channels 1,2 "$real"
else
	skip "alpha in an OpenBCI recording" "no recordings in $RECORDINGS"
fi
