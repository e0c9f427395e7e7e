# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# Reading, describing and converting recordings.

shape() {
	bioinput info --json "$@" 2>/dev/null |
		jq -r '"\(.format), \(.rate) Hz, \(.seconds) s, \(.channels | length), \(.annotations | length)"'
}

equal "with no file, info describes the generator" "simulated, 1000 Hz, 20 s, 8, 6" "$(shape)"
refuses "a missing file is named" "nothing.edf: cannot open.*Check the name" bioinput info nothing.edf
refuses "a folder is refused" "Name a file inside" bioinput info "$WORK"
refuses "a program is refused" "not text" bioinput info /bin/true

source=$GENERATOR,seconds=7.5,channels=2
must bioinput record --from "$source" "$WORK/a.bdf" 2>/dev/null
equal "a recording is converted, with its length and marks" "BDF+, 1000 Hz, 7.5 s, 2, 3" "$(shape "$WORK/a.bdf")"
same "and gives the same detections" "$(bioinput detect emg "$source")" "$(bioinput detect emg "$WORK/a.bdf")"
refuses "a file is never overwritten" "exists. Choose another name" \
	bioinput record --from "$source" "$WORK/a.bdf"

bioinput record --from "$source" - >"$WORK/a.tsv"
equal "text is read back" "TSV, 1000 Hz, 7.5 s, 2, 0" "$(shape "$WORK/a.tsv")"
equal "also as UTF-16" "TSV, 1000 Hz, 7.5 s, 2, 0" "$(shape <(iconv -t UTF-16 "$WORK/a.tsv"))"
same "also from a pipe with no header" "$(bioinput detect emg --channels 1 "$source")" \
	"$(tail -n +2 "$WORK/a.tsv" | cut -f2 | bioinput detect emg --rate 1000 --unit uV -)"
matches "a missing unit is not passed over in silence" "read as uV. Give --unit" \
	"$(tail -n +2 "$WORK/a.tsv" | cut -f2 | bioinput info --rate 1000 - 2>&1)"

marks() {
	bioinput info --json "$1" | jq -c '[.annotations[] | select(.text != "BAD_gap") | [.start, .text]]'
}
printf '%s\n' "a (uV),marker" NaN, NaN, 5, 7,bite 6, 2,cough >"$WORK/late.csv"
bioinput record --rate 10 --from "$WORK/late.csv" "$WORK/late.bdf" 2>/dev/null
equal "marks stay with their samples when the first rows are empty" '[[0.1,"bite"],[0.3,"cough"]]' \
	"$(marks "$WORK/late.bdf")"
bioinput record --rate 10 --from <(cat "$WORK/late.csv") "$WORK/piped.bdf" 2>/dev/null
same "and are kept from a pipe" "$(marks "$WORK/late.bdf")" "$(marks "$WORK/piped.bdf")"

# The writer stays open, so this ends only if rows are given out as they come.
mkfifo "$WORK/fifo"
exec 3<>"$WORK/fifo"
head -n 50 "$WORK/a.tsv" >&3
equal "a FIFO is read as it comes" 21 \
	"$(timeout 120 bioinput record --from "$WORK/fifo" --rate 1000 --seconds 0.02 - | wc -l)"
exec 3>&-

head -c 30000 "$WORK/a.bdf" >"$WORK/cut.bdf"
matches "a file cut short is read, with a warning" "cut short, at 4 s of 8 s" \
	"$(bioinput info "$WORK/cut.bdf" 2>&1)"
matches "and can be repaired" "whole, with 4 s" "$(bioinput record --repair "$WORK/cut.bdf" 2>&1)"

if [ ! -d "$RECORDINGS/as-saved" ]; then
	skip "files as their programs wrote them" "the recordings are absent"
	return
fi
while read -r name expected; do
	equal "$name is understood" "$expected" "$(shape "$RECORDINGS/as-saved/$name")"
done <<-END
	openbci-v6.txt OpenBCI text, 250 Hz, 89.96 s, 8, 0
	openbci-old.txt OpenBCI text, 250 Hz, 11.976 s, 8, 0
	brainflow.txt BrainFlow text, 200 Hz, 10 s, 4, 0
	muse.csv muse-lsl CSV, 256 Hz, 11.71484375 s, 5, 20
	biosemi-buttons.bdf BDF, 2048 Hz, 58 s, 4, 80
	generator.bdf BDF+, 1000 Hz, 30 s, 5, 0
	utf8.edf EDF+, 128 Hz, 698 s, 1, 5
END
