# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash

commands=$(bioinput --help | awk '/^  [a-z]/ { print $1 }')
same "every subcommand's help has an example" "$commands" "$(for command in $commands; do
	bioinput "$command" --help | grep -A9 '^Example' | grep -q "bioinput $command" && echo "$command"
done)"
refuses "an unknown command points to the help" 'no command "clik"' bioinput clik
refuses "an unknown option too" "has no option --fast" bioinput replay --fast
refuses "also among several letters" "has no option -x" bioinput replay -xy
refuses "a setting needs a value" "Write NAME=VALUE" bioinput replay --set Input.Gain
refuses "an unknown profile says where they are" 'no profile "nope". Choose one from' bioinput replay --profile nope
refuses "output that cannot be written is a failure" "No space" bash -c 'bioinput replay >/dev/full'
equal "replay clicks once for each simulated contraction" 6 \
	"$(bioinput replay "$GENERATOR" | grep -cP 'BTN_LEFT\t1')"
same "with no file, replay reads the generator" "$(bioinput replay generator:)" "$(bioinput replay)"
check "docs/settings.md is up to date (make docs)" \
	diff <(listed awk '/^## \[/, 0' docs/settings.md) <(bioinput settings --reference | sed 1d)
