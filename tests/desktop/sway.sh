# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# sway with libinput, drawing in software on a screen that nobody sees, and foot.
. tests/system/outputs/lib.sh
export DESKTOP=sway
NOTICE=ffe9c2 METER=333d4b

on_desktop() {
	XDG_RUNTIME_DIR=/run/session WAYLAND_DISPLAY=wayland-1 "$@"
}

take_screenshot() {
	on_desktop grim -l 1 "$1" && look "$@"
}

cat >"$WORK/sway.conf" <<END
output * resolution ${WIDTH}x$HEIGHT@30Hz
input type:keyboard xkb_layout es
default_border none
xwayland disable
swaybg_command -
exec foot -o pad=0x0 -o workers=0 /opt/tests/desktop/terminal $RECEIVED
exec bioinput-overlay
END

begin_session
in_session sway -E WLR_BACKENDS=headless,libinput -E WLR_RENDERER=pixman -E WLR_HEADLESS_OUTPUTS=1 \
	sway -c "$WORK/sway.conf"
use_the_desktop
wake_the_screen

# The rest does not depend on the desktop, so it is tested on this one alone.
must bioinput set Switch.Press=password
person press 1 0.3
sleep 1
call SetMode s keyboard
: >"$RECEIVED"
choose e
equal "a password is typed by a view that the bus does not show" "e null" \
	"$(sleep 0.2 && typed) $(call GetView | jq .board)"
check "the overlay shows its highlight" shows password "$HIGHLIGHT"
check "and that another program has looked" shows password "$NOTICE"
refuses "its account cannot read the overlay's memory" denied \
	setpriv --reuid person --regid person --init-groups cat "/proc/$(pgrep -nx bioinput-overla)/mem"
call SetMode s click
person press 1 0.3
sleep 1
must bioinput set --unset Switch.Press

# The meter is drawn only from the daemon's own view.
has_contact() {
	wait_to_show back "$METER"
}
systemctl stop bioinputd
check "the overlay shows that the daemon is gone" wait_to_show gone "$NOTICE"
systemctl start bioinputd
check "and finds it again" has_contact
systemctl stop dbus.socket dbus.service
check "it shows that the bus is gone" wait_to_show gone "$NOTICE"
systemctl start dbus.socket dbus.service
check "and finds that again too" has_contact

# With no synthesiser, which is slow to start, two notes stand in for each notice.
systemctl stop bioinput-speech.socket
bioinput set Sound.Enabled=yes
listen
check "with no loudspeaker, the switch works" drags
check "the daemon finds that its beep was not played" told 'Ningún altavoz'
check "and the overlay shows it" wait_to_show silent "$NOTICE"

plug_card
check "PipeWire takes the sound card" start_sound_server

has_gone_and_come_back() {
	sed -n '/se ha detenido/,$p' "$HEARD" | grep -q 'ha vuelto'
}

# lose_overlay SIGNAL: sets BACK_AFTER, and leaves time for what is then played.
lose_overlay() {
	local began
	: >"$EVENTS"
	: >"$HEARD"
	began=$(now)
	pkill "-$1" -nx bioinput-overla
	wait_until 8 has_gone_and_come_back
	BACK_AFTER=$(since "$began")
	sleep 2.5
}
for fault in 'crashed SEGV 0' 'frozen STOP 3'; do
	read -r name signal noticing <<<"$fault"
	sleep 1.5
	heard lose_overlay "$signal"
	within "a $name overlay is back within 2 s of being noticed" 0 "$noticing + 2" "$BACK_AFTER"
	echo "# back in $BACK_AFTER s"
	check "a $name overlay: the person is told of both" has_gone_and_come_back
	matches "a $name overlay: by sound, while the desktop has the card" '400 300' "$(pitches)"
	check "a $name overlay: the new one draws" shows "$name" "$METER"
	prints_nothing "a $name overlay: no event is sent" watched events
done
check "the switch works after both" drags

desktop_sound() {
	setpriv --reuid person --regid person --init-groups env XDG_RUNTIME_DIR=/run/session \
		HOME=/home/person pactl "$@"
}
desktop_volume() {
	{ desktop_sound get-sink-mute "$1" && desktop_sound get-sink-volume "$1"; } |
		grep -oE 'yes|no|[0-9]+%' | head -n 2 | xargs
}
sink=$(desktop_sound get-default-sink)
must desktop_sound set-sink-volume "$sink" 0
must desktop_sound set-sink-mute "$sink" 1
must desktop_sound load-module module-null-sink sink_name=unheard >/dev/null
must desktop_sound set-default-sink unheard
call RaiseAlarm
sleep 1
check "the alarm sounds through a muted desktop whose default output is another" alarm_is_heard
check "which still has the card" desktop_has_card
check "and is shown" shows alarm a30f14
call ClearAlarm
sleep 1
equal "afterwards the desktop is as it was" "yes 0%" "$(desktop_volume "$sink")"

call RaiseAlarm
sleep 1
end_session
sleep 1
check "and goes on sounding when the desktop has gone" alarm_is_heard
call ClearAlarm
