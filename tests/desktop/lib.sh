# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# What the person does, which is the same on every desktop. A desktop's script defines
# on_desktop COMMAND... and take_screenshot FILE, and starts the desktop with a terminal that runs
# tests/desktop/terminal.

WIDTH=${WIDTH:-800} HEIGHT=${HEIGHT:-480}
RECEIVED=/home/person/received
HIGHLIGHT=ffd84d GROUND=12161c

# in_session UNIT [-E NAME=VALUE]... COMMAND...: runs as the person, until end_session.
in_session() {
	systemd-run -q --collect --slice desktop --uid person -E XDG_RUNTIME_DIR=/run/session \
		-E LANG=C.UTF-8 -E NO_AT_BRIDGE=1 --unit "$@"
}

begin_session() {
	rm -rf /run/session $RECEIVED
	install -d -o person -m 700 /run/session
	# Half the usual rate halves the cost of emulating the chip.
	start_working Control.Mode=click Pointer.Width="$WIDTH" Pointer.Height="$HEIGHT" \
		Pointer.SweepTime=3 Pointer.FineTime=2.5 Pointer.EdgePause=0.5 Scan.Step=0.4 \
		Scan.FirstStep=0.4 Scan.ReadTime=0 Scan.Cues=none Sound.Enabled=no General.Language=es \
		Source.Rate=500
}

end_session() {
	systemctl kill -s KILL desktop.slice
	must systemctl stop desktop.slice
}

# shows NAME COLOUR: prints where the colour is on the screen, and keeps the screenshot.
shows() {
	take_screenshot "/out/$DESKTOP-$1.png" "$2"
}

# Screenshots are slow to take, so they come a second apart.
wait_to_show() {
	sleep 1
	POLL_SECONDS=1 wait_until 15 shows "$@"
}

aim() {
	operate "$PERSON" aim "$(awk "BEGIN { print $1 / $WIDTH }")" "$(awk "BEGIN { print $2 / $HEIGHT }")"
}

choose() {
	operate "$PERSON" choose "$@"
}

# The terminal's mouse reports, a line each: "down|drag|up X Y".
mouse_reports() {
	grep -aoP '\e\[<\K\d+;\d+;\d+[Mm]' $RECEIVED |
		awk -F';' '{ print /m/ ? "up" : $1 == 32 ? "drag" : "down", $2 - 1, $3 - 1 }'
}

# was_on_target down|up X Y: the last such report is within a 16-pixel square.
was_on_target() {
	mouse_reports | awk -v kind="$1" -v x="$2" -v y="$3" '{ print }
		$1 == kind { hit = ($2 - x) ^ 2 < 64 && ($3 - y) ^ 2 < 64 } END { exit !hit }'
}

typed() {
	sed 's/\x1b\[<[0-9;]*[Mm]//g' $RECEIVED
}

use_the_desktop() {
	local x y
	check "$DESKTOP: the terminal opens" wait_until 30 test -e $RECEIVED
	check "$DESKTOP: the overlay appears" wait_to_show start $GROUND

	read -r x y _ < <(shows start $GROUND)
	printf '%s\n' 'wait 1' "point $(awk "BEGIN { print ($x + 20) / $WIDTH, ($y + 10) / $HEIGHT }")" \
		'button 272 1' 'button 272 0' 'wait 0.5' | perform
	check "$DESKTOP: a click on the overlay goes through it" was_on_target up $((x + 20)) $((y + 10))

	: >$RECEIVED
	call SetMode s pointer
	aim 260 150 && choose Clic
	sleep 0.2
	check "$DESKTOP: one switch clicks a 16-pixel target" was_on_target down 260 150
	equal "$DESKTOP: once" "down up" "$(mouse_reports | cut -d' ' -f1 | xargs)"
	echo "# the click was at $(mouse_reports | sed -n 's/^down //p'), for 260 150"

	: >$RECEIVED
	aim 150 130 && choose Arrastrar && aim 330 200 && choose Soltar
	sleep 0.2
	check "$DESKTOP: it drags from one such target" was_on_target down 150 130
	check "$DESKTOP: to another" was_on_target up 330 200
	equal "$DESKTOP: with the button held all the way" "down drag up" \
		"$(mouse_reports | cut -d' ' -f1 | uniq | xargs)"

	call SetMode s keyboard
	choose "${SENTENCE_KEYS[@]}"
	sleep 0.2
	equal "$DESKTOP: it types an accented sentence, so the overlay took no focus" "$SENTENCE" "$(typed)"
	check "$DESKTOP: the board is on top of the terminal" shows keyboard $HIGHLIGHT
	call SetMode s click

	: >$RECEIVED
	printf '%s\n' 'wait 1' "text $BURST" 'wait 4' | perform
	equal "$DESKTOP: a whole phrase at full speed loses nothing" "$BURST" "$(typed)"
}

desktop_is() {
	[ "$(tail -n 1 "$WORK/idle")" = "$1" ]
}

# As in the profile "talk", the press sends no event: it only chooses a row of phrases.
wake_the_screen() {
	on_desktop idle 2 >"$WORK/idle" &
	call SetMode s phrases
	: >$RECEIVED
	: >"$EVENTS"
	sleep 2
	wait_until 3 desktop_is idle
	person press 1 0.3
	POLL_SECONDS=0.3 check "$DESKTOP: a press wakes an idle desktop" comes_true 2 desktop_is active
	prints_nothing "$DESKTOP: and the terminal gets nothing" cat $RECEIVED
	prints_nothing "$DESKTOP: nor do the mouse and keyboard send anything" watched events
	call SetMode s click
}

SENTENCE='¿Sí?'
SENTENCE_KEYS=(¿ Mayús s í '?')
BURST='¿Mañana, qué tal? ÁÉÍÓÚ pingüino: 1000 € @ [llama] ~^`'
