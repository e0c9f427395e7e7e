# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# Recording from the emulated chip, while the daemon works.

has() {
	bioinput info --json "$1" | jq -e "any(.annotations[]; .text | test(\"$2\"))"
}

# start_recording FILE: sets $recorder.
start_recording() {
	bioinput record "$1" </dev/null 2>/dev/null &
	recorder=$!
	wait_until 10 test -e "$1"
}

# The recorder must be listening before the first fed frame, so the chip idles until then.
fed=generator:seconds=3,first=2,length=0.5,channels=1,offset=300000
configure Input.Channels=1
systemctl start bioinputd
start_recording "$WORK/fed.bdf"
sleep 0.5
echo 65536 >"$CHIP/queue_limit"
feed $fed
wait_until 10 grep -qx 0 "$CHIP/queued"
sleep 0.5
kill "$recorder"
check "the recording ends cleanly" wait "$recorder"

bioinput record --from $fed - | cut -f2 | tail -n +2 >"$WORK/sent"
bioinput record --from "$WORK/fed.bdf" --channels 1 - | cut -f2 | tail -n +2 >"$WORK/kept"
within "it holds the fed voltages to one code" 0 1 "$(awk '
	BEGIN { at = 0 }
	NR == FNR { sent[count++] = $1; next }
	!at && ($1 - sent[0]) ^ 2 > 1 { next }
	at < count { worst = ($1 - sent[at]) ^ 2 > worst ? ($1 - sent[at]) ^ 2 : worst; at++ }
	END { print count && at == count ? sqrt(worst) / (400000 / 8388607) : 99 }' "$WORK/sent" "$WORK/kept")"

systemctl stop bioinputd
start_working
start_recording "$WORK/day.bdf"
: >"$EVENTS"
check "the person still clicks" contraction_clicks 3
echo 1 >"$CHIP/lead_off"
sleep 0.5
echo 0 >"$CHIP/lead_off"
sleep 0.5
systemctl restart bioinputd
wait_until 10 is_working
kill "$recorder"
check "it outlasts a restart of the daemon" wait "$recorder"
check "the click is annotated" has "$WORK/day.bdf" "^detected: "
check "and the lead coming off" has "$WORK/day.bdf" "^lead off: "
check "and going back on" has "$WORK/day.bdf" "^lead on: "
equal "and the restart, as a gap" true "$(bioinput info --json "$WORK/day.bdf" |
	jq '.seconds as $length | any(.annotations[]; .text == "BAD_gap" and .start < $length - 0.01)')"

mkdir "$WORK/small"
mount -t tmpfs -o size=64k none "$WORK/small"
refuses "a full disk is reported" "No space left.*Free some space" \
	bioinput record "$WORK/small/a.bdf" </dev/null
equal "and leaves a whole file" "Length: 2.000 s" \
	"$(bioinput info "$WORK/small/a.bdf" 2>&1 | grep -E 'Length|bioinput' | xargs)"
umount "$WORK/small"
