# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# bioinput calibrate against a real daemon, whose source is a simulated person who reads the cues.
# The signal's time passes only when a cue has been read, so a slow machine changes nothing.

RATE=200
# The daemon may hold back a block of this many frames, and the person reacts a little later.
BLOCK=61 REACTION=80
echo 0 >"$WORK/written"

# frames COUNT MICROVOLTS...: noise of those sizes on three channels.
frames() {
	local first
	first=$(<"$WORK/written")
	# With no daemon to read them, the pipe would fill and never drain.
	timeout $((WAIT_SECONDS + 1)) awk -v seed="$SEED_OFFSET" -v first="$first" -v count="$1" \
		-v rate=$RATE -v a="$2" -v b="$3" -v c="$4" '
		function noise(size) { return size * (rand() + rand() - 1) }
		BEGIN {
			srand(first + 1 + seed)
			for (i = first; i < first + count; i++)
				printf "%.3f,%.2f,%.2f,%.2f\n", i / rate, noise(a), noise(b), noise(c)
		}' >&3 || result 1 "the daemon reads the person's signal"
	echo $((first + $1)) >"$WORK/written"
}

person() {
	local line count
	while IFS= read -r line; do
		echo "$line" >>"$WORK/said"
		[[ $line =~ \(([0-9]+)(\.5)?\ s\)$ ]] || continue
		count=$((BASH_REMATCH[1] * RATE + ${#BASH_REMATCH[2]} * RATE / 4))
		case $line in
		Keep*) frames $((count + REACTION)) 10 10 10 ;;
		Tense*) frames $count 10 300 10 ;;
		Make*left*) frames $count 300 10 10 ;;
		Make*right*) frames $count 10 300 10 ;;
		Make*up*) frames $count 10 10 300 ;;
		Make*down*) frames $count 300 300 10 ;;
		Make*click*) frames $count 10 300 300 ;;
		*) frames $count 10 10 10 ;;
		esac
	done
}

caught_up() {
	wait_for status_is ".source.frames >= $(<"$WORK/written") - $BLOCK"
}

# calibrate ANSWERS ARGUMENT...: prints the results.
calibrate() {
	local answers=$1
	shift
	caught_up
	{ printf %b "$answers" | timeout 300 bioinput calibrate "$@" 2>&1 >&4 | person; } 4>&1
}

setting() {
	bioinput settings "$1" | sed 's/^[^=]*=//'
}

refuses "with no daemon, it says so" "cannot reach" bioinput calibrate channel
refuses "an unknown exercise" "channel, maximum" bioinput calibrate everything

mkfifo "$WORK/person"
exec 3<>"$WORK/person"
echo "time,A (uV),B (uV),C (uV)" >&3
start_daemon "Source.Location=file:$WORK/person" Source.Speed=15
# Enough for the reader to work out the rate.
frames 8400 10 10 10
caught_up

matches "the ways of use are listed, with the present one marked" '^\* *[0-9]+ +click +One muscle clicks' \
	"$(bioinput calibrate way)"
refuses "an unknown way" "no way of use" bioinput calibrate way nothing
refuses "an exercise that does not suit" "does not suit" bioinput calibrate eyes

matches "the best channel is found" "Channel B is best" "$(calibrate '' channel)"
prints "and is not kept without an answer" "[]" eval 'setting Input.Channels | sed "s/.*/[&]/"'

said=$(calibrate 'keyboard\n\n\nn\nn\n')
matches "the whole set-up changes the way of use" "now: One muscle types" "$said"
equal "keeps what is agreed to" "2 keyboard" "$(setting Input.Channels) $(setting Control.Mode)"
equal "and skips what is declined" "0" "$(setting Input.Maximum)"

refuses "a way that needs more channels" 'no channel "4"' bioinput calibrate way face-mouse
equal "loses nothing" "2 keyboard" "$(setting Input.Channels) $(setting General.Profile)"

install_settings() {
	printf '%s\n' "$@" >"$CONFIGURATION_DIRECTORY/bioinput.conf"
	must bioinput reload
}
install_settings '[Input]' Detector=emg
refuses "a training that the installer's settings would waste is refused at once" "may be fixed in" \
	timeout 60 bioinput calibrate --yes way gestures
install_settings '[Input]' Channels=1,2,3
matches "a way that needs a model trains it first" "15 of 15 gestures" \
	"$(calibrate '' --yes way gestures)"
check "and the daemon then runs the model" \
	status_is '.profile == "gestures" and .controls[0].kind == "choice" and (.muted | not)'
equal "which it has stored" "left right up down click" \
	"$(jq -r '.labels | join(" ")' "$WORK/state/models/gestures.json")"

bioinput set General.Language=es
bioinput calibrate practice </dev/null 2>"$WORK/stopped" &
check "presses do nothing during an exercise" wait_for status_is .muted
must kill $!
wait $!
matches "a stopped exercise fails, and says so in the person's language" "^1 .*no ha cambiado nada" \
	"$? $(tail -n 1 "$WORK/stopped")"
check "and gives control back" status_is '.muted | not'
