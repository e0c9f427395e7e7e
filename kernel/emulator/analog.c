// SPDX-License-Identifier: GPL-2.0-only
/* From electrode voltages to a frame: multiplexer, amplifier, reference and lead-off. */
#include <linux/log2.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "../compat.h"
#include "emulator.h"

#define EMU_MAX_CODE		0x7fffff
#define EMU_DVDD_MV		3300
#define EMU_SENSOR_25C_NV	145300000

enum { MUX_ELECTRODES, MUX_SHORTED, MUX_RLD, MUX_SUPPLY, MUX_TEMPERATURE, MUX_TEST };

/* Typical noise in nV rms at the least and the greatest gain, for each DR code. */
struct emu_noise {
	u32 least[7];
	u32 greatest[7];
};

/* By CONFIG3.VREF_4V, then CONFIG1.HR: SBAS459K tables 1 to 4. */
static const struct emu_noise ads1298_noise[2][2] = { {
	{ { 333000, 56000, 12500, 6100, 4100, 3000, 2100 },
	  { 28000, 5000, 1500, 1000, 700, 500, 400 } },
	{ { 335000, 56000, 12400, 6100, 4100, 2900, 2100 },
	  { 28600, 5200, 1800, 1200, 900, 600, 500 } },
}, {
	{ { 526000, 88000, 17000, 6000, 4100, 2900, 2100 },
	  { 44000, 7000, 2000, 900, 700, 500, 400 } },
	{ { 521000, 86000, 17000, 6400, 4200, 2900, 2000 },
	  { 44000, 7000, 2000, 1100, 800, 600, 400 } },
} };

static const struct emu_noise ads1299_noise = {
	{ 21700, 6930, 4330, 3060, 2170, 1530, 1080 },
	{ 1660, 800, 560, 400, 280, 200, 140 },
};

/* Fits noise^2 = fixed^2 + (converter / gain)^2 to the figures at the least and greatest gain. */
static u32 emu_noise_nv(const struct emu_chip *chip, u32 gain)
{
	const u8 *regs = chip->registers;
	const struct emu_noise *table = chip->model->ads1299 ? &ads1299_noise :
		&ads1298_noise[!!(regs[EMU_CONFIG3] & 0x20)][regs[EMU_CONFIG1] >> 7];
	u32 top = chip->model->ads1299 ? 24 * 24 : 12 * 12;
	u32 rate = min(regs[EMU_CONFIG1] & 0x07, 6);
	u64 least = (u64)table->least[rate] * table->least[rate];
	u64 greatest = (u64)table->greatest[rate] * table->greatest[rate];
	u64 converter = min(div_u64((least - greatest) * top, top - 1), least);

	return int_sqrt64(least - converter + div_u64(converter, gain * gain));
}

void emu_update_paths(struct emu_chip *chip)
{
	static const u8 gains[2][8] = { { 6, 1, 2, 3, 4, 8, 12, 1 }, { 1, 2, 4, 6, 8, 12, 24, 1 } };
	unsigned int i;

	for (i = 0; i < chip->model->channels; i++) {
		u8 chset = chip->registers[EMU_CH1SET + i];
		u8 gain = gains[chip->model->ads1299][chset >> 4 & 0x07];

		chip->paths[i] = (struct emu_path) {
			.mux = chset & 0x07,
			/* A powered-down channel reads zero. */
			.gain = chset & 0x80 ? 0 : gain,
			.noise_nv = emu_noise_nv(chip, gain),
		};
	}
}

/* The sum of four bytes is near enough to normal, with mean 510 and deviation 147.8. */
static s32 emu_random_nv(struct emu_chip *chip, u32 rms_nv)
{
	u32 bits = prandom_u32_state(&chip->random);
	s32 sum = (bits & 0xff) + (bits >> 8 & 0xff) + (bits >> 16 & 0xff) + (bits >> 24);

	return div_s64((s64)(sum - 510) * rms_nv * 10, 1478);
}

static u32 emu_reference_mv(const struct emu_chip *chip)
{
	u8 config3 = chip->registers[EMU_CONFIG3];

	if (chip->wiring.vref_mv || !(config3 & 0x80))
		return chip->wiring.vref_mv;
	if (chip->model->ads1299)
		return 4500;
	return config3 & 0x20 ? 4000 : 2400;
}

static s64 emu_test_signal_nv(const struct emu_chip *chip, u32 vref_mv)
{
	u8 config2 = chip->registers[EMU_CONFIG2];
	s64 level = div_u64((u64)vref_mv * 1000000, 2400) << !!(config2 & 0x04);

	if (!(config2 & 0x10))
		return 0;
	if ((config2 & 0x03) == 0x03)
		return -level;
	return chip->clocks >> (20 - (config2 & 0x01)) & 1 ? level : -level;
}

static s64 emu_input_nv(const struct emu_chip *chip, unsigned int channel, u32 vref_mv)
{
	switch (chip->paths[channel].mux) {
	case MUX_ELECTRODES:
		/* An open input floats, or is pulled, to the rail. */
		if (chip->knobs.lead_off & 0x101 << channel)
			return 2000000LL * vref_mv;
		return chip->inputs_nv[channel];
	case MUX_SUPPLY:
		if (channel == 2 || channel == 3)
			return EMU_DVDD_MV * 250000LL;
		return chip->wiring.avdd_mv * 500000LL;
	case MUX_TEMPERATURE:
		return EMU_SENSOR_25C_NV;
	case MUX_TEST:
		return emu_test_signal_nv(chip, vref_mv);
	default:
		return 0;
	}
}

/* Rounds to the nearest code, halves away from zero, and clips. */
static s32 emu_quantize(s64 amplified_nv, u32 vref_mv)
{
	u64 vref_nv = (u64)vref_mv * 1000000;
	u64 size = min_t(u64, abs(amplified_nv), 2 * vref_nv);
	s32 code;

	if (!vref_nv)
		return 0;

	code = div64_u64(size * EMU_MAX_CODE + vref_nv / 2, vref_nv);
	return amplified_nv < 0 ? -min(code, EMU_MAX_CODE + 1) : min(code, EMU_MAX_CODE);
}

static void emu_sense_leads(struct emu_chip *chip)
{
	u8 *regs = chip->registers;
	bool dc = (regs[EMU_LOFF] & 0x03) == (chip->model->ads1299 ? 0x00 : 0x03);
	bool sensing = dc && regs[EMU_CONFIG4] & 0x02;
	u8 positive = chip->knobs.lead_off, negative = chip->knobs.lead_off >> 8;

	/* SRB1 takes the place of the N pins, which are then left open. */
	if (chip->model->ads1299 && regs[EMU_MISC1] & 0x20)
		negative = 0xff;

	regs[EMU_LOFF_STATP] = sensing ? positive & regs[EMU_LOFF_SENSP] : 0;
	regs[EMU_LOFF_STATN] = sensing ? negative & regs[EMU_LOFF_SENSN] : 0;
}

u32 emu_lead_off_na(const struct emu_chip *chip)
{
	static const u32 currents[2][4] = { { 6, 12, 18, 24 }, { 6, 24, 6000, 24000 } };
	const u8 *regs = chip->registers;

	if (!chip->powered || !(regs[EMU_LOFF_SENSP] | regs[EMU_LOFF_SENSN]))
		return 0;
	return currents[chip->model->ads1299][regs[EMU_LOFF] >> 2 & 0x03];
}

void emu_convert(struct emu_chip *chip, u64 when)
{
	const u8 *regs = chip->registers;
	u32 vref_mv = emu_reference_mv(chip);
	unsigned int i;

	chip->frame_unsettled = !vref_mv || (!chip->wiring.vref_mv &&
					     when < chip->reference_ready_ns);
	/* A reference that is still rising gives believable but wrong codes. */
	if (chip->frame_unsettled)
		vref_mv /= 2;

	emu_sense_leads(chip);
	put_unaligned_be24(0xc00000 | regs[EMU_LOFF_STATP] << 12 | regs[EMU_LOFF_STATN] << 4 |
			   (regs[EMU_GPIO] >> 4 & ~regs[EMU_GPIO] & 0x0f), chip->frame);

	for (i = 0; i < chip->model->channels; i++) {
		s64 nv = emu_input_nv(chip, i, vref_mv);

		if (chip->knobs.noise)
			nv += emu_random_nv(chip, chip->paths[i].noise_nv);
		put_unaligned_be24(emu_quantize(nv * chip->paths[i].gain, vref_mv),
				   &chip->frame[3 + 3 * i]);
	}
}
