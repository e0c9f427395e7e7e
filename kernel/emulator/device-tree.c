// SPDX-License-Identifier: GPL-2.0-only
/*
 * The first chip on a board that a device tree describes, if it has a node
 * /ads129x-emulator. Its children "spi" and "gpio" stand for a Raspberry Pi's
 * controllers, so that the shipped overlays apply to them.
 */
#include <linux/irqdomain.h>
#include <linux/of.h>
#include <linux/spi/spi.h>

#include "../compat.h"
#include "emulator.h"

#define EMU_HEADER_GPIOS	28
#define EMU_DRDY_GPIO		25

static const unsigned int emu_header_gpios[EMU_PINS] = {
	[EMU_PIN_RESET] = 23,
	[EMU_PIN_PWDN] = 27,
	[EMU_PIN_START] = 22,
};

static int emu_header_output(struct gpio_chip *header, unsigned int gpio, int high)
{
	struct emu_chip *chip = gpiochip_get_data(header);
	unsigned long flags;
	unsigned int pin;

	spin_lock_irqsave(&chip->lock, flags);
	for (pin = 0; pin < EMU_PINS; pin++) {
		if (emu_header_gpios[pin] == gpio)
			emu_set_pin(chip, pin, high, ktime_get_ns());
	}
	spin_unlock_irqrestore(&chip->lock, flags);
	return 0;
}

static gpio_set_result emu_header_set(struct gpio_chip *header, unsigned int gpio, int high)
{
	return (gpio_set_result)emu_header_output(header, gpio, high);
}

static const struct irq_domain_ops emu_domain_ops = {
	.xlate = irq_domain_xlate_twocell,
};

static void emu_remove_domain(void *domain)
{
	irq_domain_remove(domain);
}

static int emu_add_header(struct emu_chip *chip, struct device_node *node)
{
	struct irq_domain *domain;

	domain = irq_domain_create_legacy(of_fwnode_handle(node), 1, chip->irq, EMU_DRDY_GPIO,
					  &emu_domain_ops, NULL);
	if (!domain)
		return -ENOMEM;

	chip->gpio = (struct gpio_chip) {
		.label = chip->name,
		.parent = chip->dev,
		.fwnode = of_fwnode_handle(node),
		.owner = THIS_MODULE,
		.base = -1,
		.ngpio = EMU_HEADER_GPIOS,
		.direction_output = emu_header_output,
		.set = emu_header_set,
	};
	return devm_add_action_or_reset(chip->dev, emu_remove_domain, domain) ?:
	       devm_gpiochip_add_data(chip->dev, &chip->gpio, chip);
}

static void emu_put_node(void *node)
{
	of_node_put(node);
}

static struct device_node *emu_get_node(struct emu_chip *chip, const char *path)
{
	struct device_node *node = of_find_node_by_path(path);

	return node && !devm_add_action_or_reset(chip->dev, emu_put_node, node) ? node : NULL;
}

/* Before @controller is registered. It gets an of_node if the tree is to make its device. */
int emu_join_device_tree(struct emu_chip *chip, struct spi_controller *controller)
{
	struct device_node *header = emu_get_node(chip, "/" EMU_NAME "/gpio");

	if (!header || chip != emu_chips[0])
		return 0;

	controller->dev.of_node = emu_get_node(chip, "/" EMU_NAME "/spi");

	/* The tree's own regulator stands for a supply that is always on. */
	spin_lock_irq(&chip->lock);
	chip->supplied = true;
	emu_update_power(chip, ktime_get_ns());
	spin_unlock_irq(&chip->lock);

	return emu_add_header(chip, header);
}
