# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# The shipped profiles, with the real detectors behind them.

for path in "$(dirname "${BASH_SOURCE[0]}")"/../../daemon/data/profiles/*.conf; do
	name=$(basename "$path" .conf)
	equal "$name describes itself" 3 \
		"$(grep -cE '^# (Title|About|Electrodes): .' "$path")"
	check "$name has a page for the carer" grep -qF "\`$name\`" "${path%/*}/../../../docs/use/README.md"
	if grep -q '^Model=' "$path"; then
		refuses "$name asks to be trained" 'Train one' bioinput replay --profile "$name"
	else
		check "$name finds its controls" bioinput replay --profile "$name" "$GENERATOR,seconds=1"
	fi
done

equal "simulated contractions speak a phrase" "speech SAY" \
	"$(bioinput replay --profile talk "$GENERATOR" | awk 'NR == 1 { print $2, $3 }')"
