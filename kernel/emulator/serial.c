// SPDX-License-Identifier: GPL-2.0-only
/* The serial interface: commands, and the rules for sending them. */
#include <linux/minmax.h>
#include <linux/string.h>

#include "emulator.h"

enum {
	OP_NONE = 0x00,
	OP_WAKEUP = 0x02,
	OP_STANDBY = 0x04,
	OP_RESET = 0x06,
	OP_START = 0x08,
	OP_STOP = 0x0a,
	OP_RDATAC = 0x10,
	OP_SDATAC = 0x11,
	OP_RDATA = 0x12,
	OP_RREG = 0x20,
	OP_WREG = 0x40,
};

static bool emu_responds(const struct emu_chip *chip, u64 now)
{
	return chip->powered && chip->pins[EMU_PIN_RESET] && !chip->clock_stopped_ns &&
	       now >= chip->responds_from_ns;
}

/* The frame is copied out, so a conversion that ends during the read does no harm. */
static void emu_load_frame(struct emu_chip *chip)
{
	memcpy(chip->shift, chip->frame, sizeof(chip->shift));
	chip->shift_left = emu_frame_bytes(chip);
}

static void emu_read_data(struct emu_chip *chip)
{
	if (chip->frame_unsettled)
		emu_violation(chip, "frame converted without a settled reference");

	emu_load_frame(chip);
	if (chip->knobs.bad_status) {
		chip->knobs.bad_status--;
		memset(chip->shift, 0x5a, sizeof(chip->shift));
	}
}

static void emu_start_or_stop(struct emu_chip *chip, bool start, u64 now)
{
	/* The pin overrides the opcodes. */
	if (chip->pins[EMU_PIN_START]) {
		if (!chip->wiring.start_high)
			emu_violation(chip, "START or STOP opcode while the START pin is high");
		return;
	}

	/* The datasheets disagree on what this does, so a host must not rely on it. */
	if (start && chip->started && chip->converting)
		emu_violation(chip, "START while converting");

	chip->started = start;
	if (start)
		emu_restart_filter(chip, now);
}

static void emu_wake(struct emu_chip *chip, u64 now)
{
	if (!chip->standby)
		return;

	chip->standby = false;
	chip->quiet_until_ns = now + emu_clocks_ns(chip, 4);
	if (chip->converting)
		emu_restart_filter(chip, now);
}

static void emu_access_data(struct emu_chip *chip, u8 opcode)
{
	if (chip->continuous) {
		emu_violation(chip, "RDATA, RREG or WREG without SDATAC first");
	} else if (opcode == OP_RDATA) {
		emu_read_data(chip);
	} else {
		chip->address = opcode & 0x1f;
		chip->phase = opcode & OP_RREG ? EMU_READ_COUNT : EMU_WRITE_COUNT;
	}
}

static void emu_decode(struct emu_chip *chip, u8 opcode, u64 now)
{
	if (chip->standby && chip->model->ads1299 && opcode != OP_WAKEUP) {
		emu_violation(chip, "command other than WAKEUP in standby");
		return;
	}

	switch (opcode) {
	case OP_WAKEUP:
		emu_wake(chip, now);
		break;
	case OP_STANDBY:
		chip->standby = true;
		break;
	case OP_RESET:
		if (now >= chip->power_good_ns)
			chip->ignore_violations = false;
		emu_reset(chip, now);
		break;
	case OP_START:
	case OP_STOP:
		emu_start_or_stop(chip, opcode == OP_START, now);
		break;
	case OP_RDATAC:
	case OP_SDATAC:
		chip->continuous = opcode == OP_RDATAC;
		chip->shift_left = 0;
		break;
	case OP_RDATA:
	case OP_RREG ... OP_RREG + 0x1f:
	case OP_WREG ... OP_WREG + 0x1f:
		emu_access_data(chip, opcode);
		break;
	default:
		emu_violation(chip, "unknown opcode");
	}
}

static u8 emu_exchange_byte(struct emu_chip *chip, u8 din, u64 now)
{
	u8 dout = 0;

	switch (chip->phase) {
	case EMU_OPCODE:
		if (chip->shift_left)
			dout = chip->shift[emu_frame_bytes(chip) - chip->shift_left--];
		/* DIN is decoded even while a frame goes out. */
		if (din != OP_NONE)
			emu_decode(chip, din, now);
		return dout;
	case EMU_READ_COUNT:
	case EMU_WRITE_COUNT:
		chip->remaining = (din & 0x1f) + 1;
		chip->phase = chip->phase == EMU_READ_COUNT ? EMU_READING : EMU_WRITING;
		return 0;
	case EMU_READING:
		dout = emu_read_register(chip, chip->address++);
		break;
	case EMU_WRITING:
		emu_write_register(chip, chip->address++, din, now);
		break;
	}

	if (!--chip->remaining)
		chip->phase = EMU_OPCODE;
	return dout;
}

/* Either buffer may be NULL, and they may be the same. */
void emu_exchange(struct emu_chip *chip, const u8 *din, u8 *dout, unsigned int length,
		  u32 sclk_hz, u64 now)
{
	bool responds = emu_responds(chip, now), operands = false;
	unsigned int i;

	emu_advance(chip, now);
	if (responds && now < chip->power_good_ns)
		emu_violation(chip, "command within 2^18 clocks of power-up");
	else if (responds && now < chip->quiet_until_ns)
		emu_violation(chip, "command too soon after a reset or WAKEUP");
	if (sclk_hz > 20000000)
		emu_violation(chip, "SCLK above 20 MHz");

	for (i = 0; i < length; i++) {
		u8 byte = responds ? emu_exchange_byte(chip, din ? din[i] : 0, now) : 0;

		operands |= chip->phase != EMU_OPCODE;
		if (dout)
			dout[i] = byte;
	}

	if (operands && (u64)sclk_hz * emu_clocks_ns(chip, 4) > 8ULL * NSEC_PER_SEC)
		emu_violation(chip, "command bytes less than 4 clocks apart");
}

void emu_select(struct emu_chip *chip, bool selected, u64 now)
{
	if (selected == chip->selected)
		return;

	chip->selected = selected;
	if (selected) {
		if (now - chip->deselected_ns < emu_clocks_ns(chip, 2))
			emu_violation(chip, "CS high for less than 2 clocks");
		if (chip->continuous) {
			emu_advance(chip, now);
			emu_load_frame(chip);
		}
		return;
	}

	if (max(now - chip->last_clock_ns, chip->requested_hold_ns) < emu_clocks_ns(chip, 4))
		emu_violation(chip, "CS raised less than 4 clocks after the last bit");
	if (chip->phase != EMU_OPCODE)
		emu_violation(chip, "CS raised in the middle of a command");

	chip->phase = EMU_OPCODE;
	chip->shift_left = 0;
	chip->deselected_ns = now;
}
