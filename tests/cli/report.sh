# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# The words of the printed report, and the command line of the analyses.

report() {
	bioinput report --pages 1 --output - "$@" | pdftotext -layout - - | tr -s ' \n' ' '
}

text=$(report --person "Ana Núñez %s" --clinician "Dr Ruiz" --date "31 May" "$GENERATOR,channels=2")
matches "it names person, clinician and date" "Ana Núñez %s Clinician Dr Ruiz Date 31 May" "$text"
matches "it says that a simulated signal is one" "the signal is simulated" "$text"
matches "it counts detections" "Detections: 6, made afterwards on ch1" "$text"
matches "it states its scales" "25 mm/s and [0-9]+ µV/cm" "$text"

text=$(report --language es --montage O1-O2 --scale 50 --letter "$GENERATOR,kind=alpha,peak=9.5,mains=60")
matches "it speaks Spanish" "Pico alfa en 9,5 Hz.*Zumbido de la red en 60,0 Hz" "$text"
matches "it takes a montage and a scale" "20 mm/s y 50 µV/cm.*Montaje: O1-O2" "$text"
matches "it claims no alpha where there is none" "No alpha peak" \
	"$(report "$GENERATOR,kind=alpha,amplitude=0,channels=2")"

echo "precious" >"$WORK/session.bdf"
refuses "it overwrites nothing but a PDF" "no PDF file" bioinput report --output "$WORK/session.bdf"
refuses "it cannot start past the end" "ends at 20 s" bioinput report --start 30 --output "$WORK/a.pdf"
check "and then leaves no file" test ! -e "$WORK/a.pdf"

refuses "an unknown analysis is named" 'no analysis "fft"' bioinput analyze fft generator:
refuses "an endless signal is refused" "endless" bioinput analyze "$GENERATOR,seconds=0"
refuses "too much at once is refused" "fewer channels" bioinput analyze "$GENERATOR,channels=128,rate=64000"
refuses "averages need events" "no such events" bioinput analyze erd "$GENERATOR,kind=rest"
printf '%s\n' "time,a (uV)" 0,1 0.01,2 0.02,1 0.03,2 9,1 9.01,2 >"$WORK/gap.csv"
matches "a span within a gap keeps its times" '^a,2.000,5.000,,' \
	"$(bioinput analyze --csv --start 2 --end 5 "$WORK/gap.csv" 2>/dev/null)"
refuses "wavelets need a signal fast enough for a band" "too slow" \
	bioinput analyze wavelet --rate 1 "$WORK/gap.csv"
printf '"=A1,""b"" (uV)"\n1\n5\n' >"$WORK/label.csv"
matches "a label stays text in CSV" $'^"\'=A1,""b""",0.000' \
	"$(bioinput analyze --csv --rate 100 "$WORK/label.csv" 2>/dev/null)"

if [ -e "$RECORDINGS/as-saved/openbci-v6.txt" ]; then
	matches "a real EEG shows its alpha and its hum" "Alpha peak at 1[01]\.. Hz.*Mains hum at (59.9|60.0) Hz" \
		"$(report "$RECORDINGS/as-saved/openbci-v6.txt")"
else
	skip "a real EEG shows its alpha and its hum" "the recordings are absent"
fi
