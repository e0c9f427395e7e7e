# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# The panel as systemd runs it: started by its socket, unprivileged and sandboxed.

start_working
systemctl start bioinput-panel.socket
equal "the panel does not run until it is asked for" inactive "$(systemctl is-active bioinput-panel)"
PANEL_LINK=$(bioinput panel)
matches "bioinput panel starts it and prints a loopback link" '^http://127\.0\.0\.1:8129/[0-9a-z]{32}/$' "$PANEL_LINK"
pid=$(systemctl show -P MainPID bioinput-panel)
equal "it runs as its own user" bioinput-panel "$(stat -c %U "/proc/$pid")"
within "systemd rates its exposure at 1.0 or less" 0 1.0 "$(exposure bioinput-panel)"
refuses "others may not see the link" "only root and the bioinput group" as_nobody bioinput panel

matches "it serves the installed page" "<title>bioinput" "$(ask_panel GET '')"
matches "it reaches the daemon" '"location":"local:","rate":1000' "$(ask_panel GET api/status)"
matches "it lists the installed ways of use" '"name":"pointer"' "$(ask_panel GET api/setup/ways)"
ask_panel POST api/recorder/start '{}' >/dev/null
sleep 1.5
name=$(ask_panel POST api/recorder/stop '{}' | tail -n 1 | jq -r .name)
within "it records the emulated chip" 1 10 \
	"$(bioinput info --json "/var/lib/bioinput-panel/recordings/$name" | jq .seconds)"
matches "it draws a report in the sandbox" "%PDF-" \
	"$(ask_panel POST api/recordings/report "{\"name\":\"$name\",\"start\":0}" | grep -a '^%PDF')"

# "make check-panel-share" has the rest.
refuses "others may not share it" "only root" as_nobody bioinput panel --share
refuses "it is not shared and closed at once" "only one of" bioinput panel --share --unshare

systemctl stop bioinput-panel.socket bioinput-panel.service
equal "it stops cleanly" success "$(systemctl show -P Result bioinput-panel)"
refuses "bioinput panel says how to turn it on" "enable --now bioinput-panel.socket" bioinput panel
