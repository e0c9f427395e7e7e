// SPDX-License-Identifier: GPL-2.0-only
/* The chips that the driver knows. */
#include <linux/kernel.h>

#include "ads129x.h"

/* Both start at 250 SPS, on the electrodes, with the least DC lead-off current selected. */
static const struct ads129x_family ads1298_family = {
	.id_mask = 0xff,
	.num_registers = 0x1a,
	.defaults = {
		[ADS129X_REG_CONFIG1] = ADS129X_CONFIG1_NO_DAISY | 0x06,
		[ADS129X_REG_CONFIG3] = 0x40,
		[ADS129X_REG_LOFF] = 0x03,
	},
	.gains = { 1, 2, 3, 4, 6, 8, 12 },
	.gain_codes = { 1, 2, 3, 4, 0, 5, 6 },
	/* High-resolution mode is the quieter at every rate, but does not reach 250 SPS. */
	.num_rates = 8,
	.rate_mask = ADS129X_CONFIG1_HR | ADS129X_CONFIG1_DR,
	.rate_bits = { 0x06, 0x86, 0x85, 0x84, 0x83, 0x82, 0x81, 0x80 },
	.settling_half_periods = 9,
	.min_oversampling = 16,
	.lead_off_na = { 6, 12, 18, 24 },
	.min_clock_hz = 1940000,
	.vref_uv = 2400000,
	.high_vref_uv = 4000000,
};

static const struct ads129x_family ads1299_family = {
	.id_mask = 0x1f,
	.num_registers = 0x18,
	.defaults = {
		[ADS129X_REG_CONFIG1] = ADS129X_CONFIG1_NO_DAISY | 0x96,
		[ADS129X_REG_CONFIG2] = 0xc0,
		[ADS129X_REG_CONFIG3] = 0x60,
		[ADS129X_REG_CHSET(0) ... ADS129X_REG_CHSET(7)] = 0x60,
	},
	.gains = { 1, 2, 4, 6, 8, 12, 24 },
	.gain_codes = { 0, 1, 2, 3, 4, 5, 6 },
	.num_rates = 7,
	.rate_mask = ADS129X_CONFIG1_DR,
	.rate_bits = { 6, 5, 4, 3, 2, 1, 0 },
	.settling_half_periods = 8,
	.min_oversampling = 64,
	.lead_off_na = { 6, 24, 6000, 24000 },
	.min_clock_hz = 1500000,
	.vref_uv = 4500000,
	.has_common_reference = true,
};

static const struct ads129x_chip ads129x_chips[] = {
	{ "ads1294", &ads1298_family, 0x90, 4 },
	{ "ads1296", &ads1298_family, 0x91, 6 },
	{ "ads1298", &ads1298_family, 0x92, 8 },
	{ "ads1294r", &ads1298_family, 0xd0, 4 },
	{ "ads1296r", &ads1298_family, 0xd1, 6 },
	{ "ads1298r", &ads1298_family, 0xd2, 8 },
	{ "ads1299-4", &ads1299_family, 0x1c, 4 },
	{ "ads1299-6", &ads1299_family, 0x1d, 6 },
	{ "ads1299", &ads1299_family, 0x1e, 8 },
};

const struct ads129x_chip *ads129x_find_chip(u8 id)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(ads129x_chips); i++) {
		const struct ads129x_chip *chip = &ads129x_chips[i];

		if ((id & chip->family->id_mask) == chip->id)
			return chip;
	}
	return NULL;
}
