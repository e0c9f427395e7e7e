// SPDX-License-Identifier: GPL-2.0-only
/* The register maps: SBAS459K table 16 and SBAS499C table 11. */
#include <linux/string.h>

#include "emulator.h"

/* A write must give the reserved bits their value; read-only bits keep theirs. */
struct emu_rule {
	u8 reset;
	u8 reserved;
	u8 reserved_value;
	u8 read_only;
};

#define EMU_SHARED_RULES				\
	[EMU_ID] = { .read_only = 0xff },		\
	[EMU_LOFF_STATP] = { .read_only = 0xff },	\
	[EMU_LOFF_STATN] = { .read_only = 0xff },	\
	[EMU_GPIO] = { 0x0f }

static const struct emu_rule ads1298_rules[EMU_REGISTERS] = {
	EMU_SHARED_RULES,
	[EMU_CONFIG1] = { 0x06, 0x18, 0x00 },
	/* The datasheet's revisions disagree about bit 6, so either value passes. */
	[EMU_CONFIG2] = { 0x40, 0x88, 0x00 },
	[EMU_CONFIG3] = { 0x40, 0x40, 0x40, 0x01 },
	[EMU_CH1SET ... EMU_CH1SET + 7] = { 0x00, 0x08, 0x00 },
	[EMU_MISC1] = { 0x00, 0xe0, 0x00 },
	[EMU_MISC2] = { 0x00, 0x20, 0x20 },
	[EMU_CONFIG4] = { 0x00, 0x11, 0x00 },
};

static const struct emu_rule ads1299_rules[EMU_REGISTERS] = {
	EMU_SHARED_RULES,
	[EMU_CONFIG1] = { 0x96, 0x98, 0x90 },
	[EMU_CONFIG2] = { 0xc0, 0xe8, 0xc0 },
	[EMU_CONFIG3] = { 0x60, 0x60, 0x60, 0x01 },
	[EMU_LOFF] = { 0x00, 0x10, 0x00 },
	[EMU_CH1SET ... EMU_CH1SET + 7] = { 0x61 },
	[EMU_MISC1] = { 0x00, 0xdf, 0x00 },
	[EMU_MISC2] = { 0x00, 0xff, 0x00 },
	[EMU_CONFIG4] = { 0x00, 0xf5, 0x00 },
};

static const struct emu_rule *emu_rules(const struct emu_chip *chip)
{
	return chip->model->ads1299 ? ads1299_rules : ads1298_rules;
}

static bool emu_in_map(const struct emu_chip *chip, u8 address)
{
	return address <= (chip->model->ads1299 ? EMU_CONFIG4 : EMU_WCT2);
}

static bool emu_is_chset(u8 address)
{
	return address >= EMU_CH1SET && address < EMU_CH1SET + EMU_INPUTS;
}

static bool emu_channel_missing(const struct emu_chip *chip, u8 address)
{
	return emu_is_chset(address) && address - EMU_CH1SET >= chip->model->channels;
}

void emu_default_registers(struct emu_chip *chip)
{
	u8 address;

	for (address = 0; address < EMU_REGISTERS; address++)
		chip->registers[address] =
			emu_channel_missing(chip, address) ? 0 : emu_rules(chip)[address].reset;
	chip->registers[EMU_ID] = chip->wiring.id ?: chip->model->id;
	emu_update_paths(chip);
}

u8 emu_read_register(struct emu_chip *chip, u8 address)
{
	if (emu_in_map(chip, address))
		return chip->registers[address];

	emu_violation(chip, "read past the last register");
	return 0;
}

/* Returns why the datasheet forbids the value, or NULL. */
static const char *emu_why_forbidden(const struct emu_chip *chip, u8 address, u8 value)
{
	const struct emu_rule *rule = &emu_rules(chip)[address];
	bool ads1298 = !chip->model->ads1299;

	if ((value & rule->reserved) != rule->reserved_value)
		return "wrong value in a reserved bit";
	if (emu_is_chset(address) && (value & 0x70) == 0x70)
		return "gain code 7";
	if (address == EMU_CONFIG1 && (value & 0x07) == 0x07)
		return "data rate code 7";
	if (address == EMU_CONFIG2 && (value & 0x03) == 0x02)
		return "test frequency code 2";
	if (address >= EMU_RLD_SENSP && address <= EMU_LOFF_FLIP && value >> chip->model->channels)
		return "bit set for a channel that the chip lacks";
	if (ads1298 && address == EMU_LOFF && (value & 0x03) == 0x02)
		return "lead-off frequency code 2";
	if (ads1298 && address == EMU_CONFIG3 && value & 0x20 && chip->wiring.avdd_mv < 4400)
		return "4 V reference on a supply below 4.4 V";
	if (address == EMU_CONFIG3 && value & 0x80 && chip->wiring.vref_mv)
		return "internal reference turned on against an external one";
	return NULL;
}

void emu_write_register(struct emu_chip *chip, u8 address, u8 value, u64 now)
{
	const char *why;
	u8 changed;

	if (!emu_in_map(chip, address) || emu_channel_missing(chip, address)) {
		emu_violation(chip, "write to a register that the chip lacks");
		return;
	}

	why = emu_why_forbidden(chip, address, value);
	if (why)
		emu_violation(chip, why);

	changed = (chip->registers[address] ^ value) & ~emu_rules(chip)[address].read_only;
	chip->registers[address] ^= changed;
	emu_update_paths(chip);

	if (address == EMU_CONFIG3 && changed & 0xa0)
		chip->reference_ready_ns = now + 150 * NSEC_PER_MSEC;
	if (address == EMU_CONFIG1 && changed && chip->converting)
		emu_restart_filter(chip, now);
}

/* Clock cycles from one conversion to the next. */
u32 emu_frame_clocks(const struct emu_chip *chip)
{
	u8 config1 = chip->registers[EMU_CONFIG1];

	if (chip->model->ads1299)
		return 2 * (64 << (config1 & 0x07));
	return (config1 & 0x80 ? 4 : 8) * (16 << (config1 & 0x07));
}
