// SPDX-License-Identifier: GPL-2.0-only
/*
 * Texas Instruments ADS1294, ADS1296, ADS1298 and ADS1299 biopotential ADCs:
 * probe and power management.
 */
#include <linux/bitfield.h>
#include <linux/clk.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/pm.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include "ads129x.h"

/* The board's VCAP1 capacitor sets the real start-up time, and software cannot see it. */
#define ADS129X_POWER_UP_TRIES	8

static void ads129x_disable_supply(void *supply)
{
	regulator_disable(supply);
}

static int ads129x_enable_supply(struct device *dev, struct regulator *supply, const char *name)
{
	int ret = IS_ERR(supply) ? PTR_ERR(supply) : regulator_enable(supply);

	if (ret)
		return dev_err_probe(dev, ret, "cannot turn on %s-supply\n", name);

	return devm_add_action_or_reset(dev, ads129x_disable_supply, supply);
}

/* Leaves adc->vref_uv at zero if the board has no reference of its own. */
static int ads129x_get_reference(struct ads129x *adc)
{
	struct device *dev = &adc->spi->dev;
	struct regulator *vref;
	int ret;

	vref = devm_regulator_get_optional(dev, "vref");
	if (PTR_ERR_OR_ZERO(vref) == -ENODEV)
		return 0;

	ret = ads129x_enable_supply(dev, vref, "vref");
	if (ret)
		return ret;

	ret = regulator_get_voltage(vref);
	if (ret <= 0)
		return dev_err_probe(dev, ret ?: -EINVAL, "vref-supply states no voltage\n");

	adc->vref_uv = ret;
	return 0;
}

static int ads129x_get_clock(struct ads129x *adc)
{
	struct device *dev = &adc->spi->dev;
	struct clk *clock;

	clock = devm_clk_get_optional_enabled(dev, NULL);
	if (IS_ERR(clock))
		return dev_err_probe(dev, PTR_ERR(clock), "cannot turn on the clock\n");

	adc->clock_hz = clock ? clk_get_rate(clock) : ADS129X_INTERNAL_CLOCK_HZ;
	if (adc->clock_hz < ADS129X_MIN_CLOCK_HZ || adc->clock_hz > ADS129X_MAX_CLOCK_HZ)
		return dev_err_probe(dev, -EINVAL,
				     "a clock of %u Hz is out of range: use 2.048 MHz\n",
				     adc->clock_hz);
	return 0;
}

static int ads129x_get_line(struct device *dev, const char *name, enum gpiod_flags flags,
			    struct gpio_desc **line)
{
	*line = devm_gpiod_get_optional(dev, name, flags);
	if (IS_ERR(*line))
		return dev_err_probe(dev, PTR_ERR(*line), "cannot get %s-gpios\n", name);
	return 0;
}

/* All three start at a low level, as the datasheet asks until the supplies are stable. */
static int ads129x_get_lines(struct ads129x *adc)
{
	struct device *dev = &adc->spi->dev;

	return ads129x_get_line(dev, "reset", GPIOD_OUT_HIGH, &adc->reset_gpio) ?:
	       ads129x_get_line(dev, "powerdown", GPIOD_OUT_HIGH, &adc->powerdown_gpio) ?:
	       ads129x_get_line(dev, "start", GPIOD_OUT_LOW, &adc->start_gpio);
}

static int ads129x_set_up_bus(struct spi_device *spi)
{
	int ret;

	if (spi->irq <= 0)
		return dev_err_probe(&spi->dev, -EINVAL,
				     "no interrupt: name the DRDY pin in \"interrupts\"\n");

	/* The chip knows only mode 1, so a forgotten spi-cpha should not matter. */
	spi->mode = (spi->mode & ~SPI_MODE_X_MASK) | SPI_MODE_1;
	spi->bits_per_word = 8;
	spi->max_speed_hz = min_not_zero(spi->max_speed_hz, (u32)ADS129X_MAX_SCLK_HZ);
	/* On a shared bus our reads may go through the controller's worker. */
	spi->rt = true;
	ret = spi_setup(spi);
	if (ret)
		return dev_err_probe(&spi->dev, ret, "the SPI controller refuses mode 1\n");
	return 0;
}

/* The ID register, not the compatible string, decides which chip this is. */
static int ads129x_identify(struct ads129x *adc)
{
	struct device *dev = &adc->spi->dev;
	unsigned int i;
	u8 id;
	int ret;

	for (i = 0; i < ADS129X_POWER_UP_TRIES; i++) {
		ret = ads129x_power_up(adc) ?: ads129x_read_registers(adc, ADS129X_REG_ID, &id, 1);
		if (ret)
			return dev_err_probe(dev, ret, "SPI transfers fail\n");

		adc->chip = ads129x_find_chip(id);
		if (adc->chip)
			return 0;
	}

	/* Not -ENODEV, which the driver core would pass over in silence. */
	if (id == 0x00 || id == 0xff)
		return dev_err_probe(dev, -EIO,
				     "no answer (ID 0x%02x): check the supplies, CLKSEL, PWDN, RESET, CS and DOUT\n",
				     id);
	return dev_err_probe(dev, -EIO,
			     "unknown chip (ID 0x%02x): check SCLK and DOUT, or lower spi-max-frequency\n",
			     id);
}

/* No lead-off current or right-leg drive may stay on once the driver has gone. */
static void ads129x_power_off(void *data)
{
	struct ads129x *adc = data;

	ads129x_reset(adc);
	gpiod_set_value_cansleep(adc->powerdown_gpio, 1);
}

static void ads129x_choose_reference(struct ads129x *adc, int avdd_uv)
{
	const struct ads129x_family *family = adc->chip->family;

	if (adc->vref_uv)
		return;

	adc->registers[ADS129X_REG_CONFIG3] |= ADS129X_CONFIG3_REFBUF_ON;
	adc->vref_uv = family->vref_uv;
	if (family->high_vref_uv && avdd_uv >= ADS129X_VREF_4V_MIN_AVDD_UV) {
		adc->registers[ADS129X_REG_CONFIG3] |= ADS129X_CONFIG3_VREF_4V;
		adc->vref_uv = family->high_vref_uv;
	}
}

static int ads129x_parse_lead_off(struct ads129x *adc)
{
	const u32 *choices = adc->chip->family->lead_off_na;
	struct device *dev = &adc->spi->dev;
	u32 current_na = choices[0];
	unsigned int i;

	device_property_read_u32(dev, "ti,lead-off-current-nanoamp", &current_na);
	for (i = 0; i < ADS129X_NUM_CURRENTS; i++) {
		if (choices[i] == current_na) {
			adc->registers[ADS129X_REG_LOFF] |= FIELD_PREP(ADS129X_LOFF_CURRENT, i);
			return 0;
		}
	}
	return dev_err_probe(dev, -EINVAL,
			     "ti,lead-off-current-nanoamp is %u: the %s has %u, %u, %u and %u\n",
			     current_na, adc->chip->name, choices[0], choices[1], choices[2],
			     choices[3]);
}

static int ads129x_parse_channels(struct ads129x *adc)
{
	struct device *dev = &adc->spi->dev;
	struct fwnode_handle *child;
	u32 channel;

	device_for_each_child_node(dev, child) {
		if (fwnode_property_read_u32(child, "reg", &channel) ||
		    channel >= adc->chip->num_channels) {
			dev_err(dev, "%pfwP needs a reg from 0 to %u\n", child,
				adc->chip->num_channels - 1);
			fwnode_handle_put(child);
			return -EINVAL;
		}
		fwnode_property_read_string(child, "label", &adc->labels[channel]);
	}
	return 0;
}

static int ads129x_choose_settings(struct ads129x *adc, int avdd_uv)
{
	const struct ads129x_family *family = adc->chip->family;
	struct device *dev = &adc->spi->dev;

	if (adc->clock_hz < family->min_clock_hz)
		return dev_err_probe(dev, -EINVAL, "the %s needs a clock of at least %u Hz\n",
				     adc->chip->name, family->min_clock_hz);

	memcpy(adc->registers, family->defaults, sizeof(adc->registers));
	ads129x_choose_reference(adc, avdd_uv);

	if (device_property_read_bool(dev, "ti,common-reference")) {
		if (!family->has_common_reference)
			return dev_err_probe(dev, -EINVAL,
					     "the %s has no SRB1 pin: remove ti,common-reference\n",
					     adc->chip->name);
		adc->registers[ADS1299_REG_MISC1] |= ADS1299_MISC1_SRB1;
	}

	return ads129x_parse_lead_off(adc) ?: ads129x_parse_channels(adc);
}

static int ads129x_probe(struct spi_device *spi)
{
	struct device *dev = &spi->dev;
	struct iio_dev *indio_dev;
	struct regulator *avdd;
	struct ads129x *adc;
	int ret;

	indio_dev = devm_iio_device_alloc(dev, sizeof(*adc));
	if (!indio_dev)
		return -ENOMEM;

	adc = iio_priv(indio_dev);
	adc->spi = spi;
	adc->indio_dev = indio_dev;
	mutex_init(&adc->lock);
	spi_set_drvdata(spi, adc);

	ret = ads129x_set_up_bus(spi);
	if (ret)
		return ret;

	ret = ads129x_get_lines(adc);
	if (ret)
		return ret;

	avdd = devm_regulator_get(dev, "avdd");
	ret = ads129x_enable_supply(dev, avdd, "avdd");
	if (ret)
		return ret;

	ret = ads129x_get_reference(adc);
	if (ret)
		return ret;

	ret = ads129x_get_clock(adc);
	if (ret)
		return ret;

	ret = ads129x_identify(adc);
	if (ret)
		return ret;

	ret = devm_add_action_or_reset(dev, ads129x_power_off, adc);
	if (ret)
		return ret;

	/* A supply of unknown voltage gets the reference that suits every supply. */
	ret = ads129x_choose_settings(adc, regulator_get_voltage(avdd));
	if (ret)
		return ret;

	ret = ads129x_describe(adc);
	if (ret)
		return ret;

	ret = ads129x_configure(adc);
	if (ret)
		return dev_err_probe(dev, ret, "cannot set the chip's registers\n");

	ret = ads129x_stream_init(adc);
	if (ret)
		return ret;

	ret = ads129x_add_buffer(adc);
	if (ret)
		return ret;

	return devm_iio_device_register(dev, indio_dev);
}

/* Errors are ignored: a faulty chip must not block suspend, and its next use checks it. */
static int ads129x_suspend(struct device *dev)
{
	struct ads129x *adc = dev_get_drvdata(dev);

	ads129x_pause_stream(adc);
	mutex_lock(&adc->lock);
	if (adc->powerdown_gpio)
		ads129x_power_off(adc);
	else
		ads129x_command(adc, ADS129X_CMD_STANDBY);
	mutex_unlock(&adc->lock);
	return 0;
}

static int ads129x_resume(struct device *dev)
{
	struct ads129x *adc = dev_get_drvdata(dev);

	mutex_lock(&adc->lock);
	if (adc->powerdown_gpio) {
		ads129x_power_up(adc);
	} else {
		ads129x_command(adc, ADS129X_CMD_WAKEUP);
		fsleep(ADS129X_WAKEUP_MS * USEC_PER_MSEC);
	}
	mutex_unlock(&adc->lock);
	ads129x_resume_stream(adc);
	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(ads129x_pm_ops, ads129x_suspend, ads129x_resume);

static const struct of_device_id ads129x_of_match[] = {
	{ .compatible = "ti,ads1294" },
	{ .compatible = "ti,ads1294r" },
	{ .compatible = "ti,ads1296" },
	{ .compatible = "ti,ads1296r" },
	{ .compatible = "ti,ads1298" },
	{ .compatible = "ti,ads1298r" },
	{ .compatible = "ti,ads1299" },
	{ .compatible = "ti,ads1299-4" },
	{ .compatible = "ti,ads1299-6" },
	{ }
};
MODULE_DEVICE_TABLE(of, ads129x_of_match);

static const struct spi_device_id ads129x_spi_ids[] = {
	{ .name = "ads1294" },
	{ .name = "ads1294r" },
	{ .name = "ads1296" },
	{ .name = "ads1296r" },
	{ .name = "ads1298" },
	{ .name = "ads1298r" },
	{ .name = "ads1299" },
	{ .name = "ads1299-4" },
	{ .name = "ads1299-6" },
	{ }
};
MODULE_DEVICE_TABLE(spi, ads129x_spi_ids);

static struct spi_driver ads129x_driver = {
	.driver = {
		.name = "ads129x",
		.of_match_table = ads129x_of_match,
		.pm = pm_sleep_ptr(&ads129x_pm_ops),
	},
	.id_table = ads129x_spi_ids,
	.probe = ads129x_probe,
};
module_spi_driver(ads129x_driver);

MODULE_DESCRIPTION("TI ADS1294, ADS1296, ADS1298 and ADS1299 biopotential ADCs");
MODULE_LICENSE("GPL");
