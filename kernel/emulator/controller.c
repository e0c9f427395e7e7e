// SPDX-License-Identifier: GPL-2.0-only
/* An SPI controller with the chip as its only device, and an interrupt for DRDY. */
#include <linux/delay.h>
#include <linux/irq.h>
#include <linux/math64.h>
#include <linux/spi/spi.h>

#include "../compat.h"
#include "emulator.h"

/* Like a Raspberry Pi's controller, it spins through short transfers and sleeps through long. */
#define EMU_MAX_SPIN_NS	30000

static void emu_set_cs(struct spi_device *spi, bool high)
{
	struct emu_chip *chip = spi_controller_get_devdata(spi->controller);

	spin_lock_irq(&chip->lock);
	emu_select(chip, !high, ktime_get_ns());
	spin_unlock_irq(&chip->lock);
}

static void emu_spend_wire_time(const struct spi_transfer *transfer, unsigned int bytes)
{
	u64 ns = div_u64((u64)bytes * BITS_PER_BYTE * NSEC_PER_SEC, transfer->speed_hz);
	unsigned long us = div_u64(ns, NSEC_PER_USEC);

	if (ns <= EMU_MAX_SPIN_NS)
		ndelay((unsigned long)ns);
	else
		usleep_range(us, us + 1);
}

static void emu_stall(struct emu_chip *chip)
{
	int us;

	spin_lock_irq(&chip->lock);
	us = chip->knobs.spi_stall_us;
	chip->knobs.spi_stall_us = 0;
	spin_unlock_irq(&chip->lock);
	usleep_range(us, us + 1);
}

/* In the wrong mode the host samples DOUT one bit early. */
static void emu_skew(u8 *bytes, unsigned int length)
{
	while (length--)
		bytes[length] = bytes[length] >> 1 | (length ? bytes[length - 1] << 7 : 0);
}

static int emu_transfer_one(struct spi_controller *controller, struct spi_device *spi,
			    struct spi_transfer *transfer)
{
	struct emu_chip *chip = spi_controller_get_devdata(controller);
	bool wire_time = READ_ONCE(chip->knobs.wire_time);
	int ret = 0;

	if (READ_ONCE(chip->knobs.spi_stall_us))
		emu_stall(chip);
	/* A command takes effect after its first byte. */
	if (wire_time)
		emu_spend_wire_time(transfer, 1);

	spin_lock_irq(&chip->lock);
	if (chip->knobs.spi_errors) {
		chip->knobs.spi_errors--;
		chip->last_clock_ns = 0;
		ret = -EIO;
	} else {
		chip->last_clock_ns = ktime_get_ns();
		/* Trust the requested delay: on a busy host, the measured one can be short. */
		chip->requested_hold_ns = max(spi_delay_to_ns(&transfer->delay, transfer), 0);
		emu_exchange(chip, transfer->tx_buf, transfer->rx_buf, transfer->len,
			     transfer->speed_hz, chip->last_clock_ns);
		if ((spi->mode & SPI_MODE_X_MASK) != SPI_MODE_1) {
			emu_violation(chip, "SPI mode other than 1");
			if (transfer->rx_buf)
				emu_skew(transfer->rx_buf, transfer->len);
		}
	}
	spin_unlock_irq(&chip->lock);

	if (wire_time && !ret) {
		emu_spend_wire_time(transfer, transfer->len - 1);
		spin_lock_irq(&chip->lock);
		chip->last_clock_ns = ktime_get_ns();
		spin_unlock_irq(&chip->lock);
	}
	return ret;
}

static void emu_stop_timer(void *data)
{
	struct emu_chip *chip = data;

	/* Leave nothing due, since the other chips' clock controls still reach this one. */
	spin_lock_irq(&chip->lock);
	chip->wiring.dead = true;
	emu_update_power(chip, ktime_get_ns());
	chip->drdy_fell = false;
	chip->false_edge_ns = 0;
	spin_unlock_irq(&chip->lock);
	hrtimer_cancel(&chip->timer);
}

static int emu_add_drdy(struct emu_chip *chip)
{
	/* No owner, so that a driver that holds the interrupt does not pin this module. */
	chip->irq = __devm_irq_alloc_descs(chip->dev, -1, 1, 1, NUMA_NO_NODE, NULL, NULL);
	if (chip->irq < 0)
		return chip->irq;

	irq_set_chip_and_handler(chip->irq, &dummy_irq_chip, handle_simple_irq);
	irq_clear_status_flags(chip->irq, IRQ_NOREQUEST);
	hrtimer_setup(&chip->timer, emu_tick, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	return devm_add_action_or_reset(chip->dev, emu_stop_timer, chip);
}

static void emu_remove_device(void *spi)
{
	spi_unregister_device(spi);
}

struct emu_arrival {
	struct notifier_block notifier;
	struct emu_chip *chip;
	int error;
};

/* The board's parts are found by the device's name, which kernels make in different ways. */
static int emu_device_named(struct notifier_block *notifier, unsigned long event, void *data)
{
	struct emu_arrival *arrival = container_of(notifier, struct emu_arrival, notifier);
	struct device *dev = data;

	if (event == BUS_NOTIFY_ADD_DEVICE && dev->parent->parent == arrival->chip->dev)
		arrival->error = emu_add_board(arrival->chip, dev_name(dev));
	return NOTIFY_DONE;
}

static int emu_add_device(struct emu_chip *chip, struct spi_controller *controller)
{
	struct emu_arrival arrival = { .notifier.notifier_call = emu_device_named, .chip = chip };
	struct spi_board_info info = {
		.irq = chip->irq,
		.max_speed_hz = chip->wiring.sclk_hz,
		.mode = chip->wiring.no_cpha ? SPI_MODE_0 : SPI_MODE_1,
		.swnode = emu_add_description(chip),
	};
	struct spi_device *spi;
	int ret;

	if (IS_ERR(info.swnode))
		return PTR_ERR(info.swnode);

	strscpy(info.modalias, chip->model->name, sizeof(info.modalias));
	ret = bus_register_notifier(&spi_bus_type, &arrival.notifier);
	if (ret)
		return ret;

	spi = spi_new_device(controller, &info);
	bus_unregister_notifier(&spi_bus_type, &arrival.notifier);
	if (!spi)
		return -ENODEV;

	return devm_add_action_or_reset(chip->dev, emu_remove_device, spi) ?: arrival.error;
}

int emu_add_bus(struct emu_chip *chip)
{
	struct spi_controller *controller;
	int ret;

	ret = emu_add_drdy(chip);
	if (ret)
		return ret;

	/* A supply that is always on came up long ago. */
	spin_lock_irq(&chip->lock);
	emu_update_power(chip, ktime_get_ns());
	chip->power_good_ns = 0;
	spin_unlock_irq(&chip->lock);

	controller = devm_spi_alloc_host(chip->dev, 0);
	if (!controller)
		return -ENOMEM;

	spi_controller_set_devdata(controller, chip);
	controller->bus_num = -1;
	controller->num_chipselect = 1;
	controller->mode_bits = SPI_CPOL | SPI_CPHA;
	controller->bits_per_word_mask = SPI_BPW_MASK(8);
	controller->max_speed_hz = 50000000;
	controller->set_cs = emu_set_cs;
	controller->transfer_one = emu_transfer_one;
	ret = emu_join_device_tree(chip, controller) ?:
	      devm_spi_register_controller(chip->dev, controller);
	if (ret || controller->dev.of_node)
		return ret;

	return emu_add_device(chip, controller);
}
