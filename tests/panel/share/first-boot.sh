# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# Sharing the panel. It is left shared for the next boot.
. tests/panel/share/lib.sh

join_network 203.0.113.2 192.168.77.2
must systemctl start bioinput-panel.socket
link=$(bioinput panel)
matches "before it is shared, the network is refused" "Connection refused" "$(answer_at 192.168.77.2:8129)"

systemd-socket-activate -l 192.168.77.2:8129 true 2>"$WORK/squatter" &
squatter=$!
wait_until 5 grep -q Listening "$WORK/squatter"
refuses "a port that is taken is an error" "journalctl -u bioinput-panel.socket" bioinput panel --share
equal "and the panel is then as it was" "$link" "$(bioinput panel)"
kill $squatter
wait $squatter

must bioinput panel --share >/out/shared.txt 2>"$WORK/said"
# tests/panel/test_server.py reads the code of --qr with a decoder.
same "--share prints the home address, with its secret and its QR code" \
	"$(bioinput panel --qr --address 192.168.77.2:8129)" "$(head -n -1 /out/shared.txt)"
equal "and then the link by name" "http://$HOSTNAME.local:8129/$(secret)/" "$(tail -n 1 /out/shared.txt)"
matches "it says that this is plain HTTP" "plain HTTP" "$(<"$WORK/said")"
matches "the home network is answered" " 200 " "$(answer_at 192.168.77.2:8129)"
matches "the old loopback link still works" " 200 " "$(answer_at 127.0.0.1:8129 localhost "${link#http://*/}")"
matches "the secret is still needed" " 403 " "$(answer_at 192.168.77.2:8129 192.168.77.2 api/status)"
matches "another site's name is still refused" " 403 " "$(answer_at 192.168.77.2:8129 elsewhere.example)"
equal "a public address gets no answer" "status 124" "$(answer_at 203.0.113.2:8129)"

pid=$(systemctl show -P MainPID bioinput-panel)
join_network 10.0.0.9
echo renamed >/proc/sys/kernel/hostname
matches "a new address and a new name are answered at once" " 200 " "$(answer_at 10.0.0.9:8129 renamed.local)"
matches "sharing again prints the new address" "^http://10.0.0.9:8129/$(secret)/" "$(bioinput panel --share 2>&1)"
equal "and leaves the panel running" "$pid" "$(systemctl show -P MainPID bioinput-panel)"
secret >/var/lib/secret-before
