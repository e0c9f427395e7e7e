# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# What comes out of a loopback card, which like a real one takes a single player.
. tests/system/outputs/lib.sh

card_is_free() {
	grep -qx closed /proc/asound/Loopback/pcm0p/sub0/status
}

sentence='The quick brown fox. It jumps.'

systemctl start bioinput-speech.socket
start_performing Output.Device=none
tell 'tone 440 0.1' 'wait 1.8'
matches "with no card, it says so" 'No loudspeaker' "$(ask trouble)"
plug_card
tell 'wait 2'
heard tell 'tone 440 0.2' 'tone 1000 0.2' 'tone 1000 0.2' 'wait 1.2'
equal "tones play in order once there is a card" "440 1000 1000" "$(pitches)"
within "for as long as was asked" 0.57 0.61 "$(seconds_heard)"
equal "and the trouble clears" none "$(ask trouble)"
check "the card is let go afterwards" wait_until 3 card_is_free

heard tell "speak $sentence" 'wait 12'
whole=$(seconds_heard)
within "a sentence is spoken" 1.2 3 "$whole"
heard tell "cue $sentence" 'wait 0.5' 'cue yes' 'wait 1.5'
within "a cue cuts short the one before" 0.3 1 "$(seconds_heard)"
heard tell "speak $sentence" 'wait 0.5' 'cue yes' 'wait 3.5'
within "but not the person's words" "$whole" "$whole + 1" "$(seconds_heard)"

# Listing every voice in every variant is most of a start, and has been waited for once.
find /usr/lib/*/espeak-ng-data/voices/'!v' -type f ! -name m1 -delete
must pkill -KILL -x speech-dispatch
heard tell "speak $sentence" 'wait 8'
within "speech comes back by itself from a dead synthesiser" "$whole - 0.3" "$whole + 0.3" "$(seconds_heard)"
lacks "what is said is not in the journal" '[Qq]uick [Bb]rown' journalctl -q -o cat
finds_nothing "nor in any file" grep -rlI -D skip 'quick brown' /run/bioinput-speech/ /var/log
within "no call ever blocked" 0 20 "$(ask slowest)"

stop_performing

start_performing Output.Device=none Sound.Notices=no
heard tell 'notice hello' 'wait 2'
prints_nothing "notices can be made quiet" pitches
heard tell "speak $sentence" "speak $sentence" 'wait 0.5' 'warning help' 'wait 2.5'
within "a warning cuts short what is being said, and what waits" 0.3 1 "$(seconds_heard)"
stop_performing

start_performing Output.Device=none Sound.Enabled=no Sound.Notices=no Sound.Volume=0
heard tell "warning $sentence" 'wait 3'
within "it is spoken whatever the settings" "$whole - 0.3" "$whole + 0.5" "$(seconds_heard)"
stop_performing
SPEECH_SOCKET=/nonexistent start_performing Output.Device=none Sound.Enabled=no
heard tell 'warning help' 'wait 2'
equal "with no synthesiser, rising notes stand in for it" "600 900 1200 600 900 1200" "$(pitches)"
stop_performing

# As a Raspberry Pi's jack does, the first card plays whether or not anyone can hear it.
modprobe -r snd-aloop
modprobe snd-dummy
plug_card
start_performing Output.Device=none
heard tell "speak $sentence" 'wait 3'
within "a second card speaks too" "$whole - 0.3" "$whole + 0.3" "$(seconds_heard)"
stop_performing
start_performing Output.Device=none Sound.Device=sysdefault:CARD=Dummy
heard tell 'tone 440 0.2' 'cue yes' 'wait 1'
prints_nothing "Sound.Device keeps tones and cues to itself" pitches
heard tell "speak $sentence" 'wait 3'
within "but not the person's words" "$whole - 0.3" "$whole + 0.3" "$(seconds_heard)"
stop_performing

# examine [NAME=VALUE]...: the doctor's report. With no chip to examine, it is quick.
examine() {
	configure Source.Location=ip:127.0.0.1 "$@"
	report=$(bioinput doctor)
	echo "$report" >>/out/doctor.txt
	rm /etc/bioinput/bioinput.conf.d/test.conf
}
amixer -qc Dummy sset Master 80%
examine
matches "the doctor finds a loudspeaker" '^ok +Loudspeaker +Loopback plays' "$report"
matches "and the voice" '^ok +Speech' "$report"
amixer -qc Dummy sset Master 0%
aplay -q -D hw:Loopback -f dat /dev/zero &
wait_until 3 eval '! card_is_free'
examine Sound.Device=nothing Sound.Enabled=no
kill $!
wait $!
matches "a muted card" '^WARNING +Loudspeaker +Dummy is muted.*alsamixer -c 0' "$report"
matches "one that is held" '^WARNING +Loudspeaker +Loopback is held by aplay.*bioinput-overlay' "$report"
matches "a wrong device" '^WARNING +Loudspeaker +Sound.Device, nothing, does not play' "$report"
matches "speech that is turned off" '^WARNING +Speech .*Sound.Enabled=yes' "$report"

modprobe -r snd-aloop
add_empty_jack Dummy
examine
matches "and an empty jack" '^skipped +Loudspeaker +Nothing is plugged into Dummy' "$report"
start_performing Output.Device=none
tell 'alarm 1' 'wait 2'
matches "an alarm into an empty jack is not heard" 'No loudspeaker' "$(ask trouble)"
amixer -qc Dummy cset "$JACK" on
tell 'wait 1'
equal "until something is plugged in" none "$(ask trouble)"
stop_performing
modprobe -r snd-dummy
plug_card

start_holding
loopback=/sys/bus/platform/drivers/snd_aloop
set_card() {
	echo snd_aloop.0 >"$loopback/$1"
}

# The press's beep has the card open.
begin_drag
set_card unbind
check "a card pulled out: the person is shown" told 'No loudspeaker'
drag_ends "a card pulled out"
# Until the notice has been spoken: the card must be found again with nothing to play.
sleep 8
set_card bind
recovers "a card pulled out" has_no_problem

begin_drag
must systemctl stop bioinput-speech.socket
drag_ends "speech dead"
# A notice that the daemon gives at once.
lose_contact() {
	echo 1 >"$CHIP/lead_off"
	sleep 2.5
	echo 0 >"$CHIP/lead_off"
}
heard lose_contact
matches "speech dead: two notes stand in for the words" '400 300' "$(pitches)"
check "speech dead: the person is shown" told 'Speech does not work'

bioinput set Sound.Enabled=no
call RaiseAlarm
check "the sandboxed daemon sounds the alarm with no desktop, even with sound off" alarm_is_heard

modprobe snd-dummy
udevadm settle
volume() {
	amixer -c Dummy sget Master | grep -om1 '[0-9]*%'
}
call ClearAlarm
sleep 0.5
amixer -qc Dummy sset Master 0%
call RaiseAlarm
sleep 1.5
equal "the alarm turns a muted card up" 90% "$(volume)"
check "and sounds on every card" grep -q RUNNING /proc/asound/Dummy/pcm0p/sub0/status
must eval "echo snd_dummy.0 >/sys/bus/platform/drivers/snd_dummy/unbind"
check "it goes on when one of them is pulled out" alarm_is_heard
echo snd_dummy.0 >/sys/bus/platform/drivers/snd_dummy/bind
call ClearAlarm
sleep 0.5
amixer -qc Dummy sset Master 20%
call RaiseAlarm
sleep 1.5
call ClearAlarm
sleep 0.5
equal "afterwards the volume is as it was" 20% "$(volume)"
heard sleep 1
prints_nothing "and there is silence" pitches
