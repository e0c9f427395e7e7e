// SPDX-License-Identifier: GPL-2.0-only
/* Reads and changes the settings, which are kept as an image of the chip's registers. */
#include <linux/bitfield.h>
#include <linux/string.h>

#include "ads129x.h"

static int ads129x_index_of(const u8 *table, unsigned int count, u8 value)
{
	const u8 *found = memchr(table, value, count);

	return found ? found - table : -EINVAL;
}

int ads129x_rate_index(const struct ads129x *adc)
{
	const struct ads129x_family *family = adc->chip->family;

	return ads129x_index_of(family->rate_bits, adc->num_rates,
				adc->registers[ADS129X_REG_CONFIG1] & family->rate_mask);
}

int ads129x_gain_index(const struct ads129x *adc, unsigned int channel)
{
	u8 code = FIELD_GET(ADS129X_CHSET_GAIN, adc->registers[ADS129X_REG_CHSET(channel)]);

	return ads129x_index_of(adc->chip->family->gain_codes, ADS129X_NUM_GAINS, code);
}

static u32 ads129x_period_clocks(const struct ads129x *adc)
{
	return ADS129X_SLOWEST_FRAME_CLOCKS >> ads129x_rate_index(adc);
}

u32 ads129x_period_ns(const struct ads129x *adc)
{
	return ads129x_clocks_ns(adc, ads129x_period_clocks(adc));
}

/* The longest that the first conversion after a start can take. */
u32 ads129x_settling_ns(const struct ads129x *adc)
{
	u32 clocks = adc->chip->family->settling_half_periods * ads129x_period_clocks(adc) / 2;

	return ads129x_wait_ns(adc, clocks + ADS129X_SETTLING_CLOCKS);
}

static void ads129x_assign_bits(u8 *reg, u8 bits, bool on)
{
	*reg = on ? *reg | bits : *reg & ~bits;
}

/* Powers the shared blocks that some channel needs, and no others. */
void ads129x_derive_settings(struct ads129x *adc)
{
	const unsigned int rld_sources = BIT(ADS129X_MUX_RLD_MEASURE) |
		BIT(ADS129X_MUX_RLD_DRIVE_P) | BIT(ADS129X_MUX_RLD_DRIVE_N);
	u8 *regs = adc->registers;
	unsigned int i, sources = 0;

	for (i = 0; i < adc->chip->num_channels; i++)
		sources |= BIT(FIELD_GET(ADS129X_CHSET_MUX, regs[ADS129X_REG_CHSET(i)]));

	ads129x_assign_bits(&regs[ADS129X_REG_CONFIG2], ADS129X_CONFIG2_INT_TEST,
			    sources & BIT(ADS129X_MUX_TEST));
	ads129x_assign_bits(&regs[ADS129X_REG_CONFIG3], ADS129X_CONFIG3_RLD_MEAS,
			    sources & BIT(ADS129X_MUX_RLD_MEASURE));
	ads129x_assign_bits(&regs[ADS129X_REG_CONFIG3],
			    ADS129X_CONFIG3_RLD_ON | ADS129X_CONFIG3_RLDREF_INT,
			    regs[ADS129X_REG_RLD_SENSP] || sources & rld_sources);
	ads129x_assign_bits(&regs[ADS129X_REG_CONFIG4], ADS129X_CONFIG4_LOFF_COMP_ON,
			    regs[ADS129X_REG_LOFF_SENSP]);

	regs[ADS129X_REG_RLD_SENSN] = regs[ADS129X_REG_RLD_SENSP];
	/* A common reference leaves the negative pins open, so they would always read as off. */
	regs[ADS129X_REG_LOFF_SENSN] =
		regs[ADS1299_REG_MISC1] & ADS1299_MISC1_SRB1 ? 0 : regs[ADS129X_REG_LOFF_SENSP];
}

static bool ads129x_settings_valid(const struct ads129x *adc, const u8 *before)
{
	unsigned int i;

	for (i = 0; i < adc->chip->num_channels; i++) {
		if (ads129x_gain_index(adc, i) < 0)
			return false;
	}

	/* Only the board's description may choose the current that flows through the wearer. */
	if ((adc->registers[ADS129X_REG_LOFF] ^ before[ADS129X_REG_LOFF]) &
	    (ADS129X_LOFF_CURRENT | ADS129X_LOFF_RESISTOR))
		return false;

	return adc->registers[ADS129X_REG_CONFIG1] & ADS129X_CONFIG1_NO_DAISY &&
	       ads129x_rate_index(adc) >= 0;
}

/* Sends changed settings to the chip, or goes back to those in @before. */
static int ads129x_commit(struct ads129x *adc, const u8 *before)
{
	int ret;

	if (!memcmp(adc->registers, before, sizeof(adc->registers)))
		return 0;

	if (adc->stream.buffered)
		ret = -EBUSY;
	else if (!ads129x_settings_valid(adc, before))
		ret = -EINVAL;
	else
		ret = ads129x_configure(adc);

	if (ret)
		memcpy(adc->registers, before, sizeof(adc->registers));
	return ret;
}

/*
 * Asking for the present value succeeds even while streaming, so that a reader
 * that crashed and left the buffer on can simply start over.
 */
int ads129x_change_setting(struct ads129x *adc, u8 reg, u8 mask, u8 value)
{
	u8 before[ADS129X_MAX_REGISTERS];
	int ret;

	mutex_lock(&adc->lock);
	memcpy(before, adc->registers, sizeof(before));
	adc->registers[reg] = (before[reg] & ~mask) | (value & mask);
	ads129x_derive_settings(adc);
	ret = ads129x_commit(adc, before);
	mutex_unlock(&adc->lock);
	return ret;
}

static int ads129x_debug_read(struct ads129x *adc, u8 reg, unsigned int *result)
{
	u8 value;
	int ret;

	ret = ads129x_read_registers(adc, reg, &value, 1);
	if (!ret)
		*result = value;
	return ret;
}

static int ads129x_debug_write(struct ads129x *adc, u8 reg, u8 value)
{
	u8 before[ADS129X_MAX_REGISTERS];

	if (!ads129x_managed_bits(adc, reg))
		return ads129x_write_register(adc, reg, value);

	memcpy(before, adc->registers, sizeof(before));
	adc->registers[reg] = value;
	return ads129x_commit(adc, before);
}

int ads129x_debug_register(struct iio_dev *indio_dev, unsigned int reg, unsigned int value,
			   unsigned int *result)
{
	struct ads129x *adc = iio_priv(indio_dev);
	int ret;

	if (reg >= adc->chip->family->num_registers || value > U8_MAX)
		return -EINVAL;

	mutex_lock(&adc->lock);
	if (adc->stream.buffered)
		ret = -EBUSY;
	else if (result)
		ret = ads129x_debug_read(adc, reg, result);
	else
		ret = ads129x_debug_write(adc, reg, value);
	mutex_unlock(&adc->lock);
	return ret;
}
