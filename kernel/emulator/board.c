// SPDX-License-Identifier: GPL-2.0-only
/* What a device tree would give the driver: supplies, clock, control lines and properties. */
#include <linux/clk-provider.h>
#include <linux/clkdev.h>
#include <linux/gpio/machine.h>
#include <linux/regulator/machine.h>

#include "../compat.h"
#include "emulator.h"

static int emu_supply(struct regulator_dev *regulator, bool on)
{
	struct emu_chip *chip = rdev_get_drvdata(regulator);
	u64 now = ktime_get_ns();

	spin_lock_irq(&chip->lock);
	emu_advance(chip, now);
	chip->supplied = on;
	emu_update_power(chip, now);
	spin_unlock_irq(&chip->lock);
	return 0;
}

static int emu_avdd_enable(struct regulator_dev *regulator)
{
	return emu_supply(regulator, true);
}

static int emu_avdd_disable(struct regulator_dev *regulator)
{
	return emu_supply(regulator, false);
}

static int emu_avdd_is_enabled(struct regulator_dev *regulator)
{
	struct emu_chip *chip = rdev_get_drvdata(regulator);

	return READ_ONCE(chip->supplied);
}

static const struct regulator_ops emu_avdd_ops = {
	.enable = emu_avdd_enable,
	.disable = emu_avdd_disable,
	.is_enabled = emu_avdd_is_enabled,
};

static const struct regulator_ops emu_always_on_ops;

static int emu_add_regulator(struct emu_chip *chip, const char *consumer, const char *name,
			     const struct regulator_ops *ops, u32 millivolts)
{
	struct regulator_config config = { .dev = chip->dev, .driver_data = chip };
	struct {
		struct regulator_desc desc;
		struct regulator_init_data init;
		struct regulator_consumer_supply supply;
		char name[sizeof(chip->name) + sizeof("-avdd")];
	} *parts;

	parts = devm_kzalloc(chip->dev, sizeof(*parts), GFP_KERNEL);
	if (!parts)
		return -ENOMEM;

	/* A regulator named plain "vref" would be given to every device that asks for one. */
	snprintf(parts->name, sizeof(parts->name), "%s-%s", chip->name, name);
	parts->desc.name = parts->name;
	parts->desc.type = REGULATOR_VOLTAGE;
	parts->desc.ops = ops;
	parts->desc.n_voltages = 1;
	parts->desc.fixed_uV = millivolts * 1000;
	parts->supply.dev_name = consumer;
	parts->supply.supply = name;
	parts->init.constraints.valid_ops_mask = ops->enable ? REGULATOR_CHANGE_STATUS : 0;
	parts->init.consumer_supplies = &parts->supply;
	parts->init.num_consumer_supplies = 1;
	config.init_data = &parts->init;
	return PTR_ERR_OR_ZERO(devm_regulator_register(chip->dev, &parts->desc, &config));
}

static int emu_add_clock(struct emu_chip *chip, const char *consumer)
{
	struct clk_hw *clock;

	clock = devm_clk_hw_register_fixed_rate(chip->dev, chip->name, NULL, 0,
						chip->wiring.clock_hz);
	if (IS_ERR(clock))
		return PTR_ERR(clock);

	return devm_clk_hw_register_clkdev(chip->dev, clock, NULL, consumer);
}

static int emu_gpio_output(struct gpio_chip *gpio, unsigned int pin, int high)
{
	struct emu_chip *chip = gpiochip_get_data(gpio);
	unsigned long flags;

	spin_lock_irqsave(&chip->lock, flags);
	emu_set_pin(chip, pin, high, ktime_get_ns());
	spin_unlock_irqrestore(&chip->lock, flags);
	return 0;
}

static gpio_set_result emu_gpio_set(struct gpio_chip *gpio, unsigned int pin, int high)
{
	return (gpio_set_result)emu_gpio_output(gpio, pin, high);
}

static int emu_gpio_direction(struct gpio_chip *gpio, unsigned int pin)
{
	return GPIO_LINE_DIRECTION_OUT;
}

static void emu_remove_lookup(void *table)
{
	gpiod_remove_lookup_table(table);
}

static int emu_add_lines(struct emu_chip *chip, const char *consumer)
{
	const struct gpiod_lookup lines[EMU_PINS + 1] = {
		GPIO_LOOKUP(chip->name, EMU_PIN_RESET, "reset", GPIO_ACTIVE_LOW),
		GPIO_LOOKUP(chip->name, EMU_PIN_PWDN, "powerdown", GPIO_ACTIVE_LOW),
		GPIO_LOOKUP(chip->name, EMU_PIN_START, "start", GPIO_ACTIVE_HIGH),
	};
	struct gpiod_lookup_table *table;
	int ret;

	chip->gpio.label = chip->name;
	chip->gpio.parent = chip->dev;
	chip->gpio.base = -1;
	chip->gpio.ngpio = EMU_PINS;
	chip->gpio.get_direction = emu_gpio_direction;
	chip->gpio.direction_output = emu_gpio_output;
	chip->gpio.set = emu_gpio_set;
	ret = devm_gpiochip_add_data(chip->dev, &chip->gpio, chip);
	if (ret)
		return ret;

	table = devm_kzalloc(chip->dev, struct_size(table, table, ARRAY_SIZE(lines)), GFP_KERNEL);
	if (!table)
		return -ENOMEM;

	table->dev_id = consumer;
	memcpy(table->table, lines, sizeof(lines));
	gpiod_add_lookup_table(table);
	return devm_add_action_or_reset(chip->dev, emu_remove_lookup, table);
}

/* Offers the board's parts to the device named @consumer. */
int emu_add_board(struct emu_chip *chip, const char *consumer)
{
	const struct emu_wiring *wiring = &chip->wiring;
	int ret;

	/* The lookups outlive the device, and so its name. */
	consumer = devm_kstrdup(chip->dev, consumer, GFP_KERNEL);
	if (!consumer)
		return -ENOMEM;

	ret = emu_add_regulator(chip, consumer, "avdd",
				wiring->always_on ? &emu_always_on_ops : &emu_avdd_ops,
				wiring->avdd_mv);
	if (!ret && wiring->vref_mv)
		ret = emu_add_regulator(chip, consumer, "vref", &emu_always_on_ops,
					wiring->vref_mv);
	if (!ret && wiring->clock_hz)
		ret = emu_add_clock(chip, consumer);
	if (!ret && wiring->gpios)
		ret = emu_add_lines(chip, consumer);
	return ret;
}

struct emu_channel_node {
	struct software_node node;
	struct property_entry properties[3];
	char name[sizeof("channel@0")];
};

struct emu_description {
	struct software_node device;
	struct property_entry properties[3];
	struct emu_channel_node channels[EMU_INPUTS];
	const struct software_node *group[1 + EMU_INPUTS + 1];
};

static void emu_describe_channel(struct emu_description *description, u32 index)
{
	static const char *const labels[EMU_INPUTS] = {
		"Fp1", "Fp2", "C3", "C4", "P7", "P8", "O1", "O2",
	};
	struct emu_channel_node *channel = &description->channels[index];

	snprintf(channel->name, sizeof(channel->name), "channel@%c", '0' + index);
	channel->properties[0] = PROPERTY_ENTRY_U32("reg", index);
	channel->properties[1] = PROPERTY_ENTRY_STRING("label", labels[index]);
	channel->node.name = channel->name;
	channel->node.parent = &description->device;
	channel->node.properties = channel->properties;
	description->group[1 + index] = &channel->node;
}

static void emu_remove_description(void *group)
{
	software_node_unregister_node_group(group);
}

const struct software_node *emu_add_description(struct emu_chip *chip)
{
	const struct emu_wiring *wiring = &chip->wiring;
	struct emu_description *description;
	struct property_entry *property;
	u32 i;
	int ret;

	description = devm_kzalloc(chip->dev, sizeof(*description), GFP_KERNEL);
	if (!description)
		return ERR_PTR(-ENOMEM);

	property = description->properties;
	if (wiring->lead_off_na)
		*property++ = PROPERTY_ENTRY_U32("ti,lead-off-current-nanoamp",
						 wiring->lead_off_na);
	if (wiring->common_reference)
		*property++ = PROPERTY_ENTRY_BOOL("ti,common-reference");
	description->device.name = chip->name;
	description->device.properties = description->properties;
	description->group[0] = &description->device;
	for (i = 0; i < wiring->labels; i++)
		emu_describe_channel(description, i);

	ret = software_node_register_node_group(description->group) ?:
	      devm_add_action_or_reset(chip->dev, emu_remove_description, description->group);
	return ret ? ERR_PTR(ret) : &description->device;
}
