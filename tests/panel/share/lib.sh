# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# The guest has no network card. Its own addresses, on a dummy one, stand for a phone's.

# join_network ADDRESS...: in place of those that it had.
join_network() {
	local address
	must modprobe dummy numdummies=1
	must busybox ip link set dummy0 up
	must busybox ip address flush dev dummy0
	for address; do
		must busybox ip address add "$address/24" dev dummy0
	done
}

secret() {
	cat /var/lib/bioinput-panel/secret
}

# answer_at ADDRESS:PORT [HOST [PATH]]: the status line for the page, or why there is none.
answer_at() {
	# shellcheck disable=SC2016 # The inner shell expands them.
	timeout 3 bash -c 'exec 3<>"/dev/tcp/${1/://}" &&
		printf "GET /%s HTTP/1.0\r\nHost: %s\r\n\r\n" "$3" "$2" >&3 && head -n 1 <&3' \
		- "$1" "${2:-$1}" "${3:-$(secret)/}" 2>&1 || echo "status $?"
}
