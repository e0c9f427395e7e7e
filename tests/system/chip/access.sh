# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# Who may do what, and what the daemon itself may do.

as() {
	local groups=$1
	shift
	setpriv --reuid nobody --regid nogroup --groups "$groups" "$@"
}

# listen GROUPS: prints the signals that such a user hears.
listen() {
	as "$1" timeout 2 hear-signals
}

# call_as GROUPS METHOD [TYPES ARGUMENT...]
call_as() {
	as "$1" busctl call org.bioinput.Daemon1 /org/bioinput/Daemon1 org.bioinput.Daemon1 "${@:2}"
}

# What a group may call. With a wrong argument, a call that gets past the bus does nothing.
methods_open_to() {
	local method
	for method in $(as "$1" busctl introspect org.bioinput.Daemon1 /org/bioinput/Daemon1 \
		org.bioinput.Daemon1 | awk '$2 == "method" { print substr($1, 2) }'); do
		[[ $(call_as "$1" "$method" b true 2>&1) == *"Access denied"* ]] || echo "$method"
	done
}

start_working
within "systemd rates the daemon's exposure at 2.0 or less" 0 2.0 "$(exposure bioinputd)"
differs "it has no network" "$(readlink "/proc/$(pgrep -x bioinputd)/ns/net")" "$(readlink /proc/1/ns/net)"

refuses "others may not change settings" "join the bioinput group" as nogroup bioinput set Input.Sensitivity=9
refuses "nor read the view" "denied|Rejected" as nogroup busctl call org.bioinput.Daemon1 /org/bioinput/Daemon1 \
	org.bioinput.Daemon1 GetView
check "the group may" as bioinput bioinput set Input.Sensitivity=6
refuses "but may not type through uinput" "denied" as bioinput sh -c ': >/dev/uinput'
refuses "others may not read the chip" "denied" as nogroup sh -c ': </dev/iio:device0'

equal "the view-only group may call what a display needs, and nothing else" \
	"GetImages GetSettings GetStatus GetView OpenPrivateView" "$(methods_open_to bioinput-view | xargs)"
check "it may read the status" as bioinput-view bioinput status
check "an account in both groups keeps its rights" as bioinput,bioinput-view bioinput set Input.Sensitivity=5
equal "of the daemon's files, it may use only the sound's socket" /run/bioinput/sound \
	"$(as bioinput-view find /run/bioinput/ /var/lib/bioinput/ ! -type d \( -readable -o -writable \) 2>/dev/null)"
check "which the bioinput group still may" as bioinput test -w /run/bioinput/sound
check "and others may not" as nogroup test ! -w /run/bioinput/sound

listen bioinput-view >"$WORK/viewers" &
viewers=$!
listen nogroup >"$WORK/others" &
others=$!
listen bioinput >"$WORK/group" &
group=$!
sleep 0.5
person press 1 0.5
call TestAlarm
call ClearAlarm
wait $viewers $others $group
matches "the view-only group hears the alarm" 'AlarmChanged test' "$(<"$WORK/viewers")"
matches "the group hears the view change" ViewChanged "$(<"$WORK/group")"
equal "others do not" "listening" "$(<"$WORK/others")"

bioinput set General.Profile=morse Switch.Press=password
wait_until 3 is_working
forget_messages
for code in 0.6 0.2 0.2 0.6; do
	person press 1 $code
	sleep "$(awk "BEGIN { print $code + 0.45 }")"
done
check "Morse types an x" wait_until 3 grep -q KEY_X "$EVENTS"
prints_nothing "and not even the fact of it reaches the journal" eval "messages | sed '/^lost [0-9]* frames/d'"

matches "the view-only group sees presses in the status" press_line "$(call_as bioinput-view GetStatus)"
call SetMode s click
person press 1 0.3
sleep 1
call SetMode s morse
sleep 0.2
: >"$EVENTS"
listen bioinput >"$WORK/group" &
sleep 0.3
person press 1 0.2
wait $!
check "a password's letter is typed" grep -q KEY_E "$EVENTS"
equal "and no signal tells of it" listening "$(<"$WORK/group")"
lacks "nor does the view-only group's status" 'press_line|noise_uv' call_as bioinput-view GetStatus
matches "the bioinput group's is whole" 'noise_uv.*press_line' "$(call_as users,bioinput GetStatus)"
matches "and so is root's" 'noise_uv.*press_line' "$(call GetStatus)"
