// SPDX-License-Identifier: GPL-2.0-only
/* Emulated ADS129x chips, for testing drivers without a board. See README.md. */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "emulator.h"

static char *chips[EMU_MAX_CHIPS] = { "ads1298" };
static unsigned int num_chips = 1;
module_param_array(chips, charp, &num_chips, 0444);
MODULE_PARM_DESC(chips, "MODEL[:OPTION[=NUMBER]]... for each chip (default: ads1298)");

/* Filled before any chip's controls appear, and freed after all have gone. */
struct emu_chip *emu_chips[EMU_MAX_CHIPS];
static struct platform_device *emu_boards[EMU_MAX_CHIPS];

static const struct emu_model emu_models[] = {
	{ "ads1294", 0x90, 4 },
	{ "ads1296", 0x91, 6 },
	{ "ads1298", 0x92, 8 },
	{ "ads1294r", 0xd0, 4 },
	{ "ads1296r", 0xd1, 6 },
	{ "ads1298r", 0xd2, 8 },
	{ "ads1299-4", 0x3c, 4, true },
	{ "ads1299-6", 0x3d, 6, true },
	{ "ads1299", 0x3e, 8, true },
};

#define EMU_OPTION(name, most) { #name, offsetof(struct emu_wiring, name), most }

static const struct {
	const char *name;
	size_t offset;
	u32 most;
} emu_options[] = {
	EMU_OPTION(avdd_mv, 5250),
	EMU_OPTION(vref_mv, 5250),
	EMU_OPTION(clock_hz, 10000000),
	EMU_OPTION(sclk_hz, 50000000),
	EMU_OPTION(vcap_ms, 10000),
	EMU_OPTION(id, 0xff),
	EMU_OPTION(gpios, 1),
	EMU_OPTION(start_high, 1),
	EMU_OPTION(lead_off_na, 1000000),
	EMU_OPTION(common_reference, 1),
	EMU_OPTION(labels, EMU_INPUTS),
	EMU_OPTION(dead, 1),
	EMU_OPTION(always_on, 1),
	EMU_OPTION(no_cpha, 1),
};

static int emu_parse_option(struct emu_wiring *wiring, char *text)
{
	const char *name = strsep(&text, "=");
	unsigned int i;
	u32 value = 1;

	for (i = 0; i < ARRAY_SIZE(emu_options); i++) {
		if (strcmp(name, emu_options[i].name))
			continue;

		if ((text && kstrtou32(text, 0, &value)) || value > emu_options[i].most) {
			pr_err("%s takes a number from 0 to %u\n", name, emu_options[i].most);
			return -EINVAL;
		}
		*(u32 *)((void *)wiring + emu_options[i].offset) = value;
		return 0;
	}
	pr_err("unknown option \"%s\"; the emulator's README.md lists them\n", name);
	return -EINVAL;
}

static int emu_parse(struct emu_chip *chip, char *text)
{
	const char *name = strsep(&text, ":");
	unsigned int i;
	int ret = 0;

	for (i = 0; i < ARRAY_SIZE(emu_models); i++) {
		if (!strcmp(name, emu_models[i].name))
			chip->model = &emu_models[i];
	}
	if (!chip->model) {
		pr_err("unknown model \"%s\"; try ads1298 or ads1299\n", name);
		return -EINVAL;
	}

	chip->wiring.avdd_mv = chip->model->ads1299 ? 5000 : 3300;
	chip->wiring.sclk_hz = 20000000;
	while (text && !ret)
		ret = emu_parse_option(&chip->wiring, strsep(&text, ":"));
	return ret;
}

static int emu_create_chip(unsigned int index)
{
	struct emu_chip *chip;
	char *text;
	int ret;

	chip = kzalloc(sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return -ENOMEM;

	emu_chips[index] = chip;
	snprintf(chip->name, sizeof(chip->name), EMU_NAME "%c", '0' + index);
	spin_lock_init(&chip->lock);
	INIT_LIST_HEAD(&chip->queue.blocks);
	init_waitqueue_head(&chip->queue.room);
	prandom_seed_state(&chip->random, index + 1);
	chip->knobs.queue_limit = EMU_DEFAULT_QUEUE;

	text = kstrdup(chips[index], GFP_KERNEL);
	if (!text)
		return -ENOMEM;

	ret = emu_parse(chip, text);
	kfree(text);
	if (ret)
		return ret;

	/* Pins without a GPIO are tied. */
	chip->pins[EMU_PIN_RESET] = true;
	chip->pins[EMU_PIN_PWDN] = true;
	chip->pins[EMU_PIN_START] = chip->wiring.start_high;
	chip->supplied = chip->wiring.always_on;
	emu_update_clock(chip, 0);
	emu_default_registers(chip);
	return 0;
}

static void emu_remove_misc(void *misc)
{
	misc_deregister(misc);
}

static int emu_probe(struct platform_device *board)
{
	struct emu_chip *chip = emu_chips[board->id];
	int ret;

	chip->dev = &board->dev;
	ret = emu_add_bus(chip);
	if (ret)
		return dev_err_probe(chip->dev, ret, "cannot build the board\n");

	chip->misc.minor = MISC_DYNAMIC_MINOR;
	chip->misc.name = chip->name;
	chip->misc.fops = &emu_queue_fops;
	chip->misc.parent = chip->dev;
	chip->misc.groups = emu_control_groups;
	return misc_register(&chip->misc) ?:
	       devm_add_action_or_reset(chip->dev, emu_remove_misc, &chip->misc);
}

static struct platform_driver emu_driver = {
	.driver = {
		.name = EMU_NAME,
		.suppress_bind_attrs = true,
	},
	.probe = emu_probe,
};

static void emu_remove_all(void)
{
	unsigned int i;

	for (i = 0; i < num_chips; i++)
		platform_device_unregister(emu_boards[i]);
	platform_driver_unregister(&emu_driver);

	for (i = 0; i < num_chips && emu_chips[i]; i++) {
		emu_queue_flush(emu_chips[i]);
		kfree(emu_chips[i]);
	}
}

static int __init emu_init(void)
{
	unsigned int i;
	int ret;

	/*
	 * Without an owner, a driver that holds our lines and clock does not pin this
	 * module. Unloading it is then like unplugging the board: that driver is unbound first.
	 */
	ret = __platform_driver_register(&emu_driver, NULL);
	if (ret)
		return ret;

	for (i = 0; i < num_chips && !ret; i++)
		ret = emu_create_chip(i);

	for (i = 0; i < num_chips && !ret; i++) {
		emu_boards[i] = platform_device_register_simple(EMU_NAME, i, NULL, 0);
		ret = PTR_ERR_OR_ZERO(emu_boards[i]);
	}

	if (ret)
		emu_remove_all();
	return ret;
}
module_init(emu_init);

static void __exit emu_exit(void)
{
	emu_remove_all();
}
module_exit(emu_exit);

MODULE_DESCRIPTION("Emulated TI ADS129x chips behind an SPI controller");
MODULE_LICENSE("GPL");
