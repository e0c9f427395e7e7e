# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# What fails at the start falls back alone, is never saved over, and works again once it is back.

export BIOINPUT_DATA=$WORK/data
cp -r daemon/data "$BIOINPUT_DATA"
etc=$WORK/etc tuned=$WORK/state/tuned.conf
SIGNAL="Source.Location=$GENERATOR,kind=rest,channels=2,rate=250,seconds=0"

# values NAME...: on one line.
values() {
	bus GetSettings --json=short | jq -r '[.data[0][$ARGS.positional[]]] | join(" ")' --args "$@"
}

# So many crashes would sound the alarm, and with no loudspeaker that is another problem.
start() {
	start_daemon "$SIGNAL" General.AlarmAfter=0
	wait_for status_is '.source.frames > 0'
}

# after DAMAGE: the daemon crashes, and starts again after that command.
after() {
	stop_daemon KILL
	must eval "$1"
	: >"$WORK/heard"
	start
}

# falls_back NAME PROBLEM NOTICE: the status and a notice say so, and the rest of the set-up stays.
falls_back() {
	matches "$1: the status says so" "$2" "$(bioinput status --json | jq -r '.problems[].message')"
	check "$1: the person is told" wait_for grep -a "\"notice\":\"[^\"]*$3" "$WORK/heard"
	must bioinput set Control.Speed=1.2
	equal "$1: the rest stays, through a change of speed" "eyes es alpha 5 7 1.2" \
		"$(values General.{Profile,Language} Input.Detector Scan.Step Input.Sensitivity Control.Speed)"
	check "$1: which does not hide the problem" status_is '.problems[0].part == "settings"'
	must bioinput set --unset Control.Speed
}

# lost NAME FILE SETTING PROBLEM NOTICE: FILE goes missing, and comes back.
lost() {
	after "mv $2 $WORK/away"
	falls_back "$1" "$4" "$5"
	check "$1: its setting is still on disk" grep -q "^$3" "$tuned"
	mv "$WORK/away" "$2"
	check "$1: it is used again once it is back" wait_for status_is '.problems == []'
}

board_is() {
	bus GetView --json=short | json_holds ".data[0] | fromjson | .board.name == \"$1\""
}

mkdir "$etc"/{boards,morse,profiles}
cp daemon/data/profiles/alpha-talk.conf "$etc/profiles/eyes.conf"
sed 's/"Frases"/"Mío"/' daemon/data/boards/phrases-es.obf >"$etc/boards/mine.obf"
cp daemon/data/morse/es.txt "$etc/morse/mine.txt"
printf '\\1-grams:\n9 zzyzx\n' >"$WORK/words.lm"
start_bus
hear-signals >>"$WORK/heard" &
listener=$!
wait_for grep -q listening "$WORK/heard"
start
must bioinput set General.Profile=eyes General.Language=es Input.Sensitivity=7 Boards.Own=mine \
	Control.Mode=board Morse.Table=mine "Typing.Dictionary=$WORK/words.lm" Output.Layout=es
wait_for grep -q eyes "$WORK/state/last-good-tuned.conf"

lost "a board" "$etc/boards/mine.obf" 'Own="mine"' 'no board "mine"' "un tablero"
check "and is on show" board_is Mío
check "and the eyes still work the switch" working
lost "a Morse table" "$etc/morse/mine.txt" 'Table="mine"' 'no table "mine"' "tabla de Morse"
lost "a dictionary" "$WORK/words.lm" Dictionary= "Typing.Dictionary: .*words.lm" "diccionario"
lost "a profile" "$etc/profiles/eyes.conf" 'Profile="eyes"' 'no profile "eyes"' "perfil"
lost "a catalogue" "$BIOINPUT_DATA/languages/es.po" Language=es "Language" "in English"

after "echo '{' >$etc/boards/keyboard-es.obf; : >$etc/profiles/eyes.conf; rm $etc/morse/mine.txt"
falls_back "three damaged files" "eyes.conf.*Boards.Keyboard.*Morse.Table" ""
must bioinput mode keyboard
check "the shipped board of the same language stands in" board_is Teclado
refuses "a reload is still refused" "The running settings are kept" bioinput reload
refuses "and so is a change to another missing file" 'no board "other"' bioinput set Boards.Own=other
rm "$etc/boards/keyboard-es.obf"
cp daemon/data/profiles/alpha-talk.conf "$etc/profiles/eyes.conf"
must bioinput set --unset Morse.Table
must bioinput reload
check "a reload ends the problem once they are mended" status_is '.problems == []'

# Without a last good copy to lean on, too.
after "sed -i 's/^Layout=.*/Layout=\"atlantis\"/' $tuned; rm $WORK/state/last-good-*"
falls_back "a layout" 'no keyboard layout "atlantis"' "teclado"
check "a layout: its setting is still on disk" grep -q atlantis "$tuned"
must bioinput set Output.Layout=es
check "a layout: setting another ends the problem" status_is '.problems == []'

after "printf '[Scan]\\nRounds=many\\nColour=red\\n' >>$tuned; rm -f $WORK/state/last-good-*"
falls_back "bad lines" 'tuned.conf:[0-9]+: Scan.Rounds cannot be "many"' "ajustes"
equal "bad lines: they are saved again" 2 "$(grep -cE 'Rounds=many|Colour="red"' "$tuned")"
must bioinput set --unset Scan.Rounds Scan.Colour
check "bad lines: removing them ends the problem" status_is '.problems == []'

after "printf '[Input]\\nChannels=99\\nGain=2\\n[Switch2]\\nLong=clik\\n[Source]\\nChannels=77\\nLabels=O1\\n' \
	>$etc/bioinput.conf; rm -f $WORK/state/last-good-*"
falls_back "lines that only the parts refuse" 'no action "clik"' "ajustes"
equal "and the good lines beside them apply" "2 O1" "$(values Input.Gain Source.Labels)"

after ": >$etc/bioinput.conf; printf '[Input2]\\nDetector=model\\nModel=hand\\n[Switch2]\\nControl=input2:1\\n' >>$tuned"
falls_back "a second input's model" 'no model "hand"' "modelo"

after "printf '[General]\\nProfile=gestures\\nLanguage=es\\n' >$tuned"
equal "with the only input's model missing, the profile stays" "gestures es gestures" \
	"$(values General.{Profile,Language} Input.Model)"
check "and any effort is a switch" wait_for status_is '.controls[0] | .kind == "switch" and .available'
kill $listener
