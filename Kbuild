# SPDX-License-Identifier: GPL-2.0-only

obj-m += ads129x.o
ads129x-y := $(addprefix kernel/,attributes.o bus.o cadence.o chips.o conversions.o core.o \
	settings.o stream.o)

obj-m += ads129x-emulator.o
ads129x-emulator-y := $(addprefix kernel/emulator/,analog.o board.o chip.o controller.o \
	controls.o device-tree.o main.o queue.o registers.o serial.o)

obj-m += gpio-emulator.o
gpio-emulator-y := kernel/emulator/gpio.o
