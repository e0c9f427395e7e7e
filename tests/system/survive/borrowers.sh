# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# Programs that take the switch away for a while, and die before they give it back.
. tests/system/survive/lib.sh

start_holding
systemctl start bioinput-panel.socket
# shellcheck disable=SC2034 # ask_panel reads it.
PANEL_LINK=$(bioinput panel)

ask_panel POST api/setup/start '{"exercise":"practice","input":1}' >/dev/null
check "an exercise mutes the switch" wait_until 2 status_is .muted
: >"$EVENTS"
must pkill -9 -x bioinput-panel
sleep 0.2
equal "a dead panel: the mute ends at once, with no false event" "false " "$(status_field .muted) $(events)"
check "a dead panel: the switch works" drags
matches "a dead panel: the next request starts it again" '"state":"working"' "$(ask_panel GET api/status)"
equal "a dead panel: systemd never gives up on it" 0 "$(systemctl show -P StartLimitIntervalUSec bioinput-panel)"
systemctl stop bioinput-panel.socket bioinput-panel.service

bioinput doctor >/dev/null 2>&1 &
doctor=$!
check "the doctor borrows the chip" wait_until 3 status_is '.state == "lent"'
must kill -9 $doctor
wait $doctor 2>/dev/null
recovers "a dead doctor"
sleep 0.5
check "a dead doctor: the switch works" drags
