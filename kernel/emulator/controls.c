// SPDX-License-Identifier: GPL-2.0-only
/* /sys/class/misc/ads129x-emulatorN/: counters, and the faults that a test can cause. */
#include <linux/device.h>
#include <linux/kernel.h>
#include <linux/sysfs.h>

#include "emulator.h"

struct emu_control {
	struct device_attribute attr;
	/* Where in struct emu_chip the value is: an int for knobs, a u64 for counters. */
	size_t offset;
	int least;
	int most;
	void (*apply)(struct emu_chip *chip, u64 now);
	bool all_chips;
};

static struct emu_chip *emu_chip_of(struct device *dev)
{
	return container_of(dev_get_drvdata(dev), struct emu_chip, misc);
}

static struct emu_control *emu_control_of(struct device_attribute *attr)
{
	return container_of(attr, struct emu_control, attr);
}

/* Locks the chip and brings it up to the present, which it returns. */
static u64 emu_lock(struct emu_chip *chip)
	__acquires(&chip->lock)
{
	u64 now;

	spin_lock_irq(&chip->lock);
	now = ktime_get_ns();
	emu_advance(chip, now);
	return now;
}

static void emu_unlock(struct emu_chip *chip)
	__releases(&chip->lock)
{
	spin_unlock_irq(&chip->lock);
}

static ssize_t emu_show_counter(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct emu_chip *chip = emu_chip_of(dev);
	u64 value;

	emu_lock(chip);
	value = *(u64 *)((void *)chip + emu_control_of(attr)->offset);
	emu_unlock(chip);
	return sysfs_emit(buf, "%llu\n", value);
}

static ssize_t emu_show_knob(struct device *dev, struct device_attribute *attr, char *buf)
{
	int *knob = (void *)emu_chip_of(dev) + emu_control_of(attr)->offset;

	return sysfs_emit(buf, "%d\n", READ_ONCE(*knob));
}

static void emu_operate(struct emu_chip *chip, const struct emu_control *control, int value)
{
	u64 now = emu_lock(chip);

	if (control->offset)
		*(int *)((void *)chip + control->offset) = value;
	if (control->apply)
		control->apply(chip, now);
	emu_unlock(chip);
}

static ssize_t emu_store_knob(struct device *dev, struct device_attribute *attr, const char *buf,
			      size_t size)
{
	const struct emu_control *control = emu_control_of(attr);
	int i, value;

	if (kstrtoint(buf, 0, &value) || value < control->least || value > control->most)
		return -EINVAL;

	for (i = 0; i < EMU_MAX_CHIPS; i++) {
		if (emu_chips[i] && (control->all_chips || emu_chips[i] == emu_chip_of(dev)))
			emu_operate(emu_chips[i], control, value);
	}
	return size;
}

static ssize_t emu_store_mark(struct device *dev, struct device_attribute *attr, const char *buf,
			      size_t size)
{
	struct emu_chip *chip = emu_chip_of(dev);
	u64 mark;

	if (kstrtou64(buf, 10, &mark))
		return -EINVAL;

	emu_lock(chip);
	chip->queue.mark = mark;
	chip->queue.mark_ns = 0;
	emu_unlock(chip);
	return size;
}

static ssize_t registers_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct emu_chip *chip = emu_chip_of(dev);
	ssize_t size;

	emu_lock(chip);
	size = sysfs_emit(buf, "%*ph\n", EMU_REGISTERS, chip->registers);
	emu_unlock(chip);
	return size;
}
static DEVICE_ATTR_RO(registers);

static ssize_t lead_off_nanoamp_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct emu_chip *chip = emu_chip_of(dev);
	u32 nanoamps;

	emu_lock(chip);
	nanoamps = emu_lead_off_na(chip);
	emu_unlock(chip);
	return sysfs_emit(buf, "%u\n", nanoamps);
}
static DEVICE_ATTR_RO(lead_off_nanoamp);

static void emu_wake_writers(struct emu_chip *chip, u64 now)
{
	wake_up_interruptible(&chip->queue.room);
}

static void emu_flush(struct emu_chip *chip, u64 now)
{
	emu_queue_flush(chip);
}

static void emu_self_reset(struct emu_chip *chip, u64 now)
{
	chip->ignore_violations = true;
	emu_reset(chip, now);
}

static void emu_stray_stop(struct emu_chip *chip, u64 now)
{
	chip->started = false;
}

static void emu_plan_stray_irq(struct emu_chip *chip, u64 now)
{
	chip->false_edge_ns = now + (u64)chip->knobs.stray_irq_us * NSEC_PER_USEC;
	emu_arm_timer(chip);
}

static void emu_interrupt_power(struct emu_chip *chip, u64 now)
{
	chip->ignore_violations |= chip->knobs.no_power;
	emu_update_power(chip, now);
}

#define EMU_COUNTER(name, member)						\
	static struct emu_control emu_##name##_control = {			\
		.attr = __ATTR(name, 0444, emu_show_counter, NULL),		\
		.offset = offsetof(struct emu_chip, member),			\
	}

#define EMU_KNOB(name, low, high, ...)						\
	static struct emu_control emu_##name##_control = {			\
		.attr = __ATTR(name, 0644, emu_show_knob, emu_store_knob),	\
		.offset = offsetof(struct emu_chip, knobs.name),		\
		.least = low, .most = high, __VA_ARGS__				\
	}

#define EMU_ACTION(name)							\
	static struct emu_control emu_##name##_control = {			\
		.attr = __ATTR(name, 0200, NULL, emu_store_knob),		\
		.least = 1, .most = 1, .apply = emu_##name,			\
	}

EMU_COUNTER(violations, violations);
EMU_COUNTER(conversions, conversions);
EMU_COUNTER(queued, queue.queued);
EMU_COUNTER(consumed, queue.consumed);
EMU_COUNTER(mark_ns, queue.mark_ns);
EMU_KNOB(queue_limit, 1, EMU_MAX_QUEUE, .apply = emu_wake_writers);
EMU_KNOB(lead_off, 0, 0xffff);
EMU_KNOB(noise, 0, 1);
EMU_KNOB(wire_time, 0, 1);
EMU_KNOB(drdy_cut, 0, 1);
EMU_KNOB(clock_stopped, 0, 1, .apply = emu_update_clock, .all_chips = true);
EMU_KNOB(clock_ppm, -100000, 100000, .apply = emu_update_clock, .all_chips = true);
EMU_KNOB(no_power, 0, 1, .apply = emu_interrupt_power);
EMU_KNOB(bad_status, 0, INT_MAX);
EMU_KNOB(spi_errors, 0, INT_MAX);
EMU_KNOB(spi_stall_us, 0, USEC_PER_SEC);
EMU_KNOB(irq_delay_us, 0, USEC_PER_SEC);
EMU_KNOB(drdy_glitches, 0, INT_MAX);
EMU_KNOB(stray_irq_us, 1, USEC_PER_SEC, .apply = emu_plan_stray_irq);
EMU_ACTION(flush);
EMU_ACTION(self_reset);
EMU_ACTION(stray_stop);

static struct emu_control emu_mark_control = {
	.attr = __ATTR(mark, 0644, emu_show_counter, emu_store_mark),
	.offset = offsetof(struct emu_chip, queue.mark),
};

static struct attribute *emu_control_attrs[] = {
	&emu_violations_control.attr.attr,
	&emu_conversions_control.attr.attr,
	&emu_queued_control.attr.attr,
	&emu_consumed_control.attr.attr,
	&emu_mark_control.attr.attr,
	&emu_mark_ns_control.attr.attr,
	&emu_queue_limit_control.attr.attr,
	&emu_lead_off_control.attr.attr,
	&emu_noise_control.attr.attr,
	&emu_wire_time_control.attr.attr,
	&emu_drdy_cut_control.attr.attr,
	&emu_clock_stopped_control.attr.attr,
	&emu_clock_ppm_control.attr.attr,
	&emu_no_power_control.attr.attr,
	&emu_bad_status_control.attr.attr,
	&emu_spi_errors_control.attr.attr,
	&emu_spi_stall_us_control.attr.attr,
	&emu_irq_delay_us_control.attr.attr,
	&emu_drdy_glitches_control.attr.attr,
	&emu_stray_irq_us_control.attr.attr,
	&emu_flush_control.attr.attr,
	&emu_self_reset_control.attr.attr,
	&emu_stray_stop_control.attr.attr,
	&dev_attr_registers.attr,
	&dev_attr_lead_off_nanoamp.attr,
	NULL
};

static const struct attribute_group emu_control_group = { .attrs = emu_control_attrs };

const struct attribute_group *emu_control_groups[] = { &emu_control_group, NULL };
