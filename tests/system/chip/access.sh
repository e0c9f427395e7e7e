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

start_working
within "systemd rates the daemon's exposure at 2.0 or less" 0 2.0 "$(exposure bioinputd)"
differs "it has no network" "$(readlink "/proc/$(pgrep -x bioinputd)/ns/net")" "$(readlink /proc/1/ns/net)"

refuses "others may not change settings" "join the bioinput group" as nogroup bioinput set Input.Sensitivity=9
refuses "nor read the view" "denied|Rejected" as nogroup busctl call org.bioinput.Daemon1 /org/bioinput/Daemon1 \
	org.bioinput.Daemon1 GetView
check "the group may" as bioinput bioinput set Input.Sensitivity=6
refuses "but may not type through uinput" "denied" as bioinput sh -c ': >/dev/uinput'
refuses "others may not read the chip" "denied" as nogroup sh -c ': </dev/iio:device0'

listen nogroup >"$WORK/others" &
others=$!
listen bioinput >"$WORK/group" &
group=$!
sleep 0.5
person press 1 0.5
wait $others $group
matches "the group hears the view change" ViewChanged "$(<"$WORK/group")"
equal "others do not" "listening" "$(<"$WORK/others")"

bioinput set General.Profile=morse
wait_until 3 is_working
forget_messages
for code in 0.6 0.2 0.2 0.6; do
	person press 1 $code
	sleep "$(awk "BEGIN { print $code + 0.45 }")"
done
check "Morse types an x" wait_until 3 grep -q KEY_X "$EVENTS"
prints_nothing "and not even the fact of it reaches the journal" eval "messages | sed '/^lost [0-9]* frames/d'"
