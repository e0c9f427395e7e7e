# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
. tests/system/survive/lib.sh

start_real_time_iiod() {
	start_iiod -p CPUSchedulingPolicy=rr -p CPUSchedulingPriority=19
}

start_real_time_iiod
start_with_person General.Profile=hold Source.Rate=500 Source.Location=ip:127.0.0.1
check "without its drop-in the daemon has no network, and says so" wait_until 4 logged network-source.conf

install -D -t /run/systemd/system/bioinputd.service.d /usr/local/share/bioinput/network-source.conf
systemctl daemon-reload
systemctl restart bioinputd
check "with it, it reads through iiod" wait_until 5 is_working
listen
sleep 1
survives "iiod lost and back" 1.2 "systemctl stop test-iiod" start_real_time_iiod
survives "iiod frozen" 2 "pkill -STOP -x iiod" "pkill -CONT -x iiod"
systemctl stop test-iiod
