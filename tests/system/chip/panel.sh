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

# The guest has no network card. Its own addresses on a dummy one stand for the phone's.
secret=${PANEL_LINK#http://*/}

# answer_at ADDRESS [HOST [PATH]]: the status line for the page, or why there is none.
answer_at() {
	# shellcheck disable=SC2016 # The inner shell expands them.
	timeout 3 bash -c 'exec 3<>"/dev/tcp/$1/8129" && printf "GET /%s HTTP/1.0\r\nHost: %s\r\n\r\n" "$3" "$2" >&3 &&
		head -n 1 <&3' - "$1" "${2:-$1}" "${3:-$secret}" 2>&1 || echo "status $?"
}

refuses "others may not share it" "only root" as_nobody bioinput panel --share
refuses "it is not shared and closed at once" "only one of" bioinput panel --share --unshare
must modprobe dummy numdummies=1
must busybox ip link set dummy0 up
must busybox ip address add 203.0.113.2/24 dev dummy0
must busybox ip address add 192.168.77.2/24 dev dummy0
matches "before it is shared, the network is refused" "Connection refused" "$(answer_at 192.168.77.2)"

must bioinput panel --share >/out/panel-share.txt 2>"$WORK/said"
# tests/panel/test_server.py reads the code of --qr with a decoder.
same "--share prints the home address, with its secret and its QR code" \
	"$(bioinput panel --qr --address 192.168.77.2:8129)" "$(head -n -1 /out/panel-share.txt)"
equal "and then the link by name" "http://$HOSTNAME.local:8129/$secret" "$(tail -n 1 /out/panel-share.txt)"
matches "it says that this is plain HTTP" "plain HTTP" "$(<"$WORK/said")"
matches "the home network is answered" " 200 " "$(answer_at 192.168.77.2)"
matches "loopback still is" " 200 " "$(answer_at 127.0.0.1)"
matches "the secret is still needed" " 403 " "$(answer_at 192.168.77.2 192.168.77.2 api/status)"
matches "another site's name is still refused" " 403 " "$(answer_at 192.168.77.2 elsewhere.example)"
equal "a public address gets no answer" "status 124" "$(answer_at 203.0.113.2)"

pid=$(systemctl show -P MainPID bioinput-panel)
must busybox ip address del 192.168.77.2/24 dev dummy0
must busybox ip address add 10.0.0.9/24 dev dummy0
echo renamed >/proc/sys/kernel/hostname
matches "a new address and a new name are answered at once" " 200 " "$(answer_at 10.0.0.9 renamed.local)"
echo "$HOSTNAME" >/proc/sys/kernel/hostname
matches "sharing again prints the new address" "^http://10.0.0.9:8129/$secret" "$(bioinput panel --share 2>&1)"
equal "and leaves the panel running" "$pid" "$(systemctl show -P MainPID bioinput-panel)"
equal "the socket starts at boot, with its drop-in on disk" \
	"enabled /etc/systemd/system/bioinput-panel.socket.d/share.conf" \
	"$(systemctl is-enabled bioinput-panel.socket) $(systemctl show -P DropInPaths bioinput-panel.socket)"

matches "--unshare closes it" "closed to other devices" "$(bioinput panel --unshare 2>&1)"
equal "the loopback link is as it was" "$PANEL_LINK" "$(bioinput panel)"
matches "and the network is refused" "Connection refused" "$(answer_at 10.0.0.9)"
must modprobe -r dummy
must systemctl disable -q --no-reload bioinput-panel.socket

systemctl stop bioinput-panel.socket bioinput-panel.service
equal "it stops cleanly" success "$(systemctl show -P Result bioinput-panel)"
refuses "bioinput panel says how to turn it on" "enable --now bioinput-panel.socket" bioinput panel
