// SPDX-License-Identifier: GPL-2.0-only
/*
 * A GPIO controller like a Raspberry Pi's, whose pins a test can see from outside. It is a
 * module of its own, and has nothing to do with the ADS129x.
 */
#include <linux/gpio/driver.h>
#include <linux/module.h>
#include <linux/pinctrl/pinconf-generic.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include "../compat.h"

#define EMU_GPIO_NAME	"gpio-emulator"

static bool persist = true;
module_param(persist, bool, 0644);
MODULE_PARM_DESC(persist, "A released output keeps its level, as on Raspberry Pi OS");

/* Boards do repeat names, and add remarks to them. */
static const char *const emu_gpio_names[] = {
	"GPIO0", "GPIO1", "GPIO2", "GPIO3", "P8_4 [remark]", "NC", "NC",
};

struct emu_gpio_pin {
	bool output, high;
	char pull; /* as a level */
	char level; /* '0', '1', or 'z' if it floats */
	unsigned int edges;
};

struct emu_gpio {
	struct gpio_chip chip;
	struct mutex lock; /* guards the pins */
	struct emu_gpio_pin pins[ARRAY_SIZE(emu_gpio_names)];
};

static struct emu_gpio_pin *emu_gpio_lock(struct gpio_chip *chip, unsigned int offset)
{
	struct emu_gpio *gpio = gpiochip_get_data(chip);

	mutex_lock(&gpio->lock);
	return &gpio->pins[offset];
}

/* Lets the pin take the level that its new configuration gives it. */
static void emu_gpio_unlock(struct gpio_chip *chip, struct emu_gpio_pin *pin)
{
	struct emu_gpio *gpio = gpiochip_get_data(chip);
	char level = pin->output ? '0' + pin->high : pin->pull;

	pin->edges += level != pin->level;
	pin->level = level;
	mutex_unlock(&gpio->lock);
}

static int emu_gpio_get_direction(struct gpio_chip *chip, unsigned int offset)
{
	struct emu_gpio_pin *pin = emu_gpio_lock(chip, offset);
	bool output = pin->output;

	emu_gpio_unlock(chip, pin);
	return output ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

static int emu_gpio_input(struct gpio_chip *chip, unsigned int offset)
{
	struct emu_gpio_pin *pin = emu_gpio_lock(chip, offset);

	pin->output = false;
	emu_gpio_unlock(chip, pin);
	return 0;
}

static int emu_gpio_output(struct gpio_chip *chip, unsigned int offset, int high)
{
	struct emu_gpio_pin *pin = emu_gpio_lock(chip, offset);

	pin->output = true;
	pin->high = high;
	emu_gpio_unlock(chip, pin);
	return 0;
}

static int emu_gpio_get(struct gpio_chip *chip, unsigned int offset)
{
	struct emu_gpio_pin *pin = emu_gpio_lock(chip, offset);
	bool high = pin->level == '1';

	emu_gpio_unlock(chip, pin);
	return high;
}

static gpio_set_result emu_gpio_set(struct gpio_chip *chip, unsigned int offset, int high)
{
	struct emu_gpio_pin *pin = emu_gpio_lock(chip, offset);

	pin->high = high;
	emu_gpio_unlock(chip, pin);
	return (gpio_set_result)0;
}

static int emu_gpio_set_config(struct gpio_chip *chip, unsigned int offset, unsigned long config)
{
	struct emu_gpio_pin *pin;
	char pull;

	switch (pinconf_to_config_param(config)) {
	case PIN_CONFIG_BIAS_DISABLE:
		pull = 'z';
		break;
	case PIN_CONFIG_BIAS_PULL_DOWN:
		pull = '0';
		break;
	case PIN_CONFIG_BIAS_PULL_UP:
		pull = '1';
		break;
	default:
		/* The only refusal that gpiolib takes to mean "do without". */
		return -ENOTSUPP;
	}
	pin = emu_gpio_lock(chip, offset);
	pin->pull = pull;
	emu_gpio_unlock(chip, pin);
	return 0;
}

static void emu_gpio_free(struct gpio_chip *chip, unsigned int offset)
{
	if (!READ_ONCE(persist))
		emu_gpio_input(chip, offset);
}

static ssize_t pins_show(struct device *dev, struct device_attribute *attribute, char *text)
{
	struct emu_gpio *gpio = dev_get_drvdata(dev);
	unsigned int i;
	int length = 0;

	mutex_lock(&gpio->lock);
	for (i = 0; i < ARRAY_SIZE(gpio->pins); i++)
		length += sysfs_emit_at(text, length, "%c %u\n", gpio->pins[i].level,
					gpio->pins[i].edges);
	mutex_unlock(&gpio->lock);
	return length;
}
static DEVICE_ATTR_RO(pins);

static struct attribute *emu_gpio_attrs[] = { &dev_attr_pins.attr, NULL };
ATTRIBUTE_GROUPS(emu_gpio);

static int emu_gpio_probe(struct platform_device *device)
{
	const struct property_entry properties[] = {
		PROPERTY_ENTRY_STRING_ARRAY("gpio-line-names", emu_gpio_names),
		{}
	};
	struct emu_gpio *gpio;
	unsigned int i;
	int ret;

	ret = device_create_managed_software_node(&device->dev, properties, NULL);
	if (ret)
		return ret;

	gpio = devm_kzalloc(&device->dev, sizeof(*gpio), GFP_KERNEL);
	if (!gpio)
		return -ENOMEM;

	mutex_init(&gpio->lock);
	for (i = 0; i < ARRAY_SIZE(gpio->pins); i++)
		gpio->pins[i] = (struct emu_gpio_pin){ .pull = 'z', .level = 'z' };
	gpio->chip = (struct gpio_chip){
		.label = EMU_GPIO_NAME,
		.parent = &device->dev,
		.owner = THIS_MODULE,
		.base = -1,
		.ngpio = ARRAY_SIZE(emu_gpio_names),
		.can_sleep = true,
		.free = emu_gpio_free,
		.get_direction = emu_gpio_get_direction,
		.direction_input = emu_gpio_input,
		.direction_output = emu_gpio_output,
		.get = emu_gpio_get,
		.set = emu_gpio_set,
		.set_config = emu_gpio_set_config,
	};
	platform_set_drvdata(device, gpio);
	return devm_gpiochip_add_data(&device->dev, &gpio->chip, gpio);
}

static struct platform_driver emu_gpio_driver = {
	.driver = { .name = EMU_GPIO_NAME, .dev_groups = emu_gpio_groups },
};

static struct platform_device *emu_gpio_device;

static int __init emu_gpio_init(void)
{
	emu_gpio_device = platform_create_bundle(&emu_gpio_driver, emu_gpio_probe,
						 NULL, 0, NULL, 0);
	return PTR_ERR_OR_ZERO(emu_gpio_device);
}
module_init(emu_gpio_init);

static void __exit emu_gpio_exit(void)
{
	platform_device_unregister(emu_gpio_device);
	platform_driver_unregister(&emu_gpio_driver);
}
module_exit(emu_gpio_exit);

MODULE_DESCRIPTION("An emulated GPIO controller, for tests");
MODULE_LICENSE("GPL");
