# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash

prints_nothing "the binding follows the meta-schema" with_errors \
	dt-doc-validate -u "$(realpath "$TREES/schemas")" "$TREES/schemas/${BINDING#dts/bindings/}"

# example NAME BINDING: compiles the binding's example as $TREES/NAME.dtb.
example() {
	dt-extract-example "$2" >"$WORK/$1.dts" && compile_tree "$1" "$WORK/$1.dts"
}
must example ours "$BINDING"
must example mainline "$MAINLINE_BINDINGS/iio/adc/ti,ads1298.yaml"
prints_nothing "its example is valid, and so is mainline's" complaints "$TREES"/{ours,mainline}.dtb

# mistake NAME FDTPUT-ARGUMENT...: a copy of the example with one thing wrong.
node=/example-0/spi/adc@0
mistake() {
	cp "$TREES/ours.dtb" "$WORK/$1.dtb"
	fdtput "$WORK/$1.dtb" "${@:2}"
}
mistake no-interrupt -d $node interrupts
mistake unknown-property $node ti,gain 6
mistake too-fast $node spi-max-frequency 25000000
mistake odd-current $node ti,lead-off-current-nanoamp 12
mistake common-reference-on-ads1298 -ts $node compatible ti,ads1298
mistake channel-6-of-4 -p $node/channel@5 reg 5
fdtput -ts "$WORK/channel-6-of-4.dtb" $node compatible ti,ads1299-4
said=$(complaints "$WORK"/*.dtb)
for tree in "$WORK"/*.dtb; do
	matches "it refuses $(basename "$tree" .dtb)" "^$tree: adc@0" "$said"
done

same "it lists the chips that the driver binds to" \
	"$(grep -ohE '"ti,ads[^"]*"' kernel/*.c | tr -d '"' | sort -u)" \
	"$(sed -n 's/^ *- \(ti,\)/\1/p' "$BINDING" | sort)"
same "and the vendor properties that the driver reads" \
	"$(grep -ohE '"ti,[a-z-]*"' kernel/*.[ch] | tr -d '"' | sort -u)" \
	"$(sed -n 's/^  \(ti,.*\):$/\1/p' "$BINDING" | sort)"
