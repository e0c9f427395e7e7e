// SPDX-License-Identifier: GPL-2.0-only
/*
 * Commands, register access and reset.
 *
 * There is no regmap cache here because the chip can lose its registers at any
 * time. Each use compares them with what they should be, in one transfer.
 */
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/math64.h>
#include <linux/string.h>

#include "ads129x.h"

u32 ads129x_clocks_ns(const struct ads129x *adc, u32 clocks)
{
	return div_u64((u64)clocks * NSEC_PER_SEC, adc->clock_hz);
}

/* Long enough for @clocks even if the oscillator is at its slowest, 2.5 % down. */
u32 ads129x_wait_ns(const struct ads129x *adc, u32 clocks)
{
	u32 ns = ads129x_clocks_ns(adc, clocks);

	return ns + ns / 32;
}

/* Checks the clock, because msleep() ends early if jiffies were lagging when it began. */
void ads129x_sleep_until(ktime_t time)
{
	s64 left_ns;

	while ((left_ns = ktime_sub(time, ktime_get())) > 0)
		fsleep(div_u64(left_ns, NSEC_PER_USEC) + 1);
}

static void ads129x_wait(const struct ads129x *adc, u32 clocks)
{
	ads129x_sleep_until(ktime_add_ns(ktime_get(), ads129x_wait_ns(adc, clocks)));
}

static int ads129x_exchange(struct ads129x *adc, unsigned int length)
{
	struct spi_transfer transfer = {
		.tx_buf = adc->command,
		.rx_buf = adc->command,
		.len = length,
		/* The chip takes 4 clocks to decode a byte; this gives it 8. */
		.speed_hz = min(adc->clock_hz, adc->spi->max_speed_hz),
		.delay.value = ads129x_wait_ns(adc, ADS129X_DECODE_CLOCKS),
		.delay.unit = SPI_DELAY_UNIT_NSECS,
	};
	int ret;

	/* Frame reads do not wait for the minimum CS high time, so wait before and after. */
	ads129x_wait(adc, ADS129X_CS_HIGH_CLOCKS);
	ret = spi_sync_transfer(adc->spi, &transfer, 1);
	if (ret)
		atomic_inc(&adc->faults[ADS129X_FAULT_SPI_ERROR]);
	ads129x_wait(adc, ADS129X_CS_HIGH_CLOCKS);
	return ret;
}

int ads129x_command(struct ads129x *adc, u8 opcode)
{
	adc->command[0] = opcode;
	return ads129x_exchange(adc, 1);
}

int ads129x_read_registers(struct ads129x *adc, u8 first, u8 *values, u8 count)
{
	int ret;

	adc->command[0] = ADS129X_CMD_RREG | first;
	adc->command[1] = count - 1;
	memset(&adc->command[2], 0, count);
	ret = ads129x_exchange(adc, 2 + count);
	if (ret)
		return ret;

	memcpy(values, &adc->command[2], count);
	return 0;
}

int ads129x_write_register(struct ads129x *adc, u8 reg, u8 value)
{
	adc->command[0] = ADS129X_CMD_WREG | reg;
	adc->command[1] = 0;
	adc->command[2] = value;
	return ads129x_exchange(adc, 3);
}

/* Leaves the chip with its default registers, ready for commands. */
int ads129x_reset(struct ads129x *adc)
{
	int ret;

	adc->configured = false;
	if (adc->reset_gpio) {
		gpiod_set_value_cansleep(adc->reset_gpio, 1);
		ads129x_wait(adc, ADS129X_RESET_CLOCKS);
		gpiod_set_value_cansleep(adc->reset_gpio, 0);
	} else {
		ret = ads129x_command(adc, ADS129X_CMD_SDATAC);
		if (ret)
			return ret;
		ret = ads129x_command(adc, ADS129X_CMD_RESET);
		if (ret)
			return ret;
	}
	ads129x_wait(adc, 2 * ADS129X_RESET_CLOCKS);

	/* The chip wakes in continuous-read mode, where it ignores register access. */
	return ads129x_command(adc, ADS129X_CMD_SDATAC);
}

/* The datasheet's sequence for a chip whose supplies and clock have just come up. */
int ads129x_power_up(struct ads129x *adc)
{
	gpiod_set_value_cansleep(adc->powerdown_gpio, 0);
	gpiod_set_value_cansleep(adc->reset_gpio, 0);
	ads129x_wait(adc, ADS129X_POWER_UP_CLOCKS);
	return ads129x_reset(adc);
}

/* The bits of a register that the driver sets, and that read back as written. */
u8 ads129x_managed_bits(const struct ads129x *adc, u8 reg)
{
	switch (reg) {
	case ADS129X_REG_CONFIG1:
	case ADS129X_REG_LOFF:
	case ADS129X_REG_RLD_SENSP ... ADS129X_REG_LOFF_FLIP:
	case ADS129X_REG_CONFIG4:
		return 0xff;
	case ADS129X_REG_CONFIG2:
		return 0xff & ~ADS129X_CONFIG2_UNDEFINED;
	case ADS129X_REG_CONFIG3:
		return 0xff & ~ADS129X_CONFIG3_RLD_STAT;
	case ADS129X_REG_CHSET(0) ... ADS129X_REG_CHSET(ADS129X_MAX_CHANNELS - 1):
		return reg < ADS129X_REG_CHSET(adc->chip->num_channels) ? 0xff : 0;
	case ADS1299_REG_MISC1:
		return adc->chip->family->has_common_reference ? 0xff : 0;
	default:
		return 0;
	}
}

static u8 ads129x_wrong_bits(const struct ads129x *adc, const u8 *actual, u8 reg)
{
	return (actual[reg] ^ adc->registers[reg]) & ads129x_managed_bits(adc, reg);
}

static int ads129x_read_map(struct ads129x *adc, u8 *actual)
{
	int ret;

	ret = ads129x_read_registers(adc, 0, actual, adc->chip->family->num_registers);
	if (ret)
		return ret;

	return ads129x_find_chip(actual[ADS129X_REG_ID]) == adc->chip ? 0 : -ENXIO;
}

static int ads129x_correct_map(struct ads129x *adc, u8 *actual)
{
	u8 reg, count = adc->chip->family->num_registers;
	int ret;

	for (reg = 0; reg < count; reg++) {
		u8 wrong = ads129x_wrong_bits(adc, actual, reg);

		if (!wrong)
			continue;

		adc->needs_restart = true;
		ret = ads129x_write_register(adc, reg, adc->registers[reg]);
		if (reg == ADS129X_REG_CONFIG3 &&
		    wrong & (ADS129X_CONFIG3_REFBUF_ON | ADS129X_CONFIG3_VREF_4V))
			adc->reference_ready = ktime_add_ms(ktime_get(),
							    ADS129X_REFERENCE_START_MS);
		if (ret)
			return ret;
	}

	ret = ads129x_read_map(adc, actual);
	if (ret)
		return ret;

	for (reg = 0; reg < count; reg++) {
		if (ads129x_wrong_bits(adc, actual, reg)) {
			dev_err_ratelimited(&adc->spi->dev,
					    "register %#04x reads %#04x, not %#04x: check DIN, or lower spi-max-frequency\n",
					    reg, actual[reg], adc->registers[reg]);
			return -EIO;
		}
	}
	adc->configured = true;
	return 0;
}

/*
 * Makes the chip match adc->registers, whatever has happened to it. A chip
 * that already matches is left alone. Returns -ENXIO if it does not answer.
 */
int ads129x_configure(struct ads129x *adc)
{
	u8 actual[ADS129X_MAX_REGISTERS];
	int ret;

	ret = ads129x_command(adc, ADS129X_CMD_SDATAC);
	if (ret)
		return ret;

	ret = ads129x_read_map(adc, actual);
	if (ret)
		return ret;

	/* The driver always sets this bit and a reset clears it. */
	if (adc->configured && !(actual[ADS129X_REG_CONFIG1] & ADS129X_CONFIG1_NO_DAISY)) {
		atomic_inc(&adc->faults[ADS129X_FAULT_RESET]);
		dev_warn_ratelimited(&adc->spi->dev,
				     "the chip reset itself: check its supplies and RESET\n");

		/* Its power may have only just come back. */
		ret = ads129x_power_up(adc);
		if (ret)
			return ret;

		ret = ads129x_read_map(adc, actual);
		if (ret)
			return ret;
	}

	return ads129x_correct_map(adc, actual);
}
