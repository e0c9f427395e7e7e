// SPDX-License-Identifier: GPL-2.0-only
/* Power, reset, the clock and the timing of conversions. */
#include <linux/irq.h>
#include <linux/irqdesc.h>
#include <linux/math64.h>
#include <linux/string.h>

#include "emulator.h"

#define FS_PER_NS		1000000
#define MAX_LOGGED_VIOLATIONS	100

void emu_violation(struct emu_chip *chip, const char *what)
{
	if (chip->ignore_violations)
		return;

	/* A host that breaks a rule in every frame would flood the log. */
	if (++chip->violations <= MAX_LOGGED_VIOLATIONS)
		pr_warn("%s: violation: %s\n", chip->name, what);
}

u64 emu_clocks_ns(const struct emu_chip *chip, u32 clocks)
{
	return div_u64(chip->clock_fs * clocks, FS_PER_NS);
}

static void emu_postpone(struct emu_chip *chip, u32 clocks)
{
	chip->next_ns += div_u64_rem(chip->clock_fs * clocks + chip->next_fs, FS_PER_NS,
				     &chip->next_fs);
}

static bool emu_running(const struct emu_chip *chip)
{
	return chip->converting && !chip->standby && !chip->clock_stopped_ns;
}

/* If nothing is due, a timer that is already running is left to expire harmlessly. */
void emu_arm_timer(struct emu_chip *chip)
{
	u64 due = emu_running(chip) ? chip->next_ns : U64_MAX;

	if (chip->drdy_fell)
		due = min(due, chip->irq_held_until_ns);
	if (chip->false_edge_ns)
		due = min(due, chip->false_edge_ns);
	if (due != U64_MAX)
		hrtimer_start(&chip->timer, ns_to_ktime(due), HRTIMER_MODE_ABS);
}

/* The first frame takes the filter's settling time. */
void emu_restart_filter(struct emu_chip *chip, u64 now)
{
	u32 period = emu_frame_clocks(chip);

	chip->converting = true;
	chip->next_ns = chip->clock_stopped_ns ?: now;
	chip->next_fs = 0;
	emu_postpone(chip, chip->model->ads1299 ? 4 * period + 9 : 9 * period / 2 + 8);
	emu_arm_timer(chip);
}

static void emu_lower_drdy(struct emu_chip *chip, u64 when)
{
	struct emu_knobs *knobs = &chip->knobs;

	if (knobs->drdy_cut)
		return;

	chip->drdy_fell = true;
	if (knobs->irq_delay_us) {
		chip->irq_held_until_ns = when + (u64)knobs->irq_delay_us * NSEC_PER_USEC;
		knobs->irq_delay_us = 0;
	}
	if (knobs->drdy_glitches) {
		chip->false_edge_ns = when + emu_clocks_ns(chip, emu_frame_clocks(chip) / 8);
		knobs->drdy_glitches--;
	}
}

/* Makes every conversion that is due, whether or not the previous frame was read. */
void emu_advance(struct emu_chip *chip, u64 now)
{
	while (emu_running(chip) && chip->next_ns <= now) {
		bool single_shot = chip->registers[EMU_CONFIG4] & 0x08;
		u32 period = emu_frame_clocks(chip);

		emu_queue_take(chip, chip->next_ns);
		emu_convert(chip, chip->next_ns);
		emu_lower_drdy(chip, chip->next_ns);
		chip->conversions++;
		chip->clocks += period;
		emu_postpone(chip, period);

		/* After STOP, the conversion under way is the last. */
		if (single_shot || !(chip->started || chip->pins[EMU_PIN_START]))
			chip->converting = false;
	}
}

enum hrtimer_restart emu_tick(struct hrtimer *timer)
{
	struct emu_chip *chip = container_of(timer, struct emu_chip, timer);
	u64 now = ktime_get_ns();
	unsigned long flags;
	bool edge = false;

	spin_lock_irqsave(&chip->lock, flags);
	emu_advance(chip, now);
	if (chip->drdy_fell && now >= chip->irq_held_until_ns) {
		chip->drdy_fell = false;
		edge = true;
	}
	if (chip->false_edge_ns && now >= chip->false_edge_ns) {
		chip->false_edge_ns = 0;
		edge = true;
	}
	/* Not HRTIMER_RESTART, which would race with others who start the timer. */
	emu_arm_timer(chip);
	spin_unlock_irqrestore(&chip->lock, flags);

	if (edge)
		generic_handle_irq_safe(chip->irq);
	return HRTIMER_NORESTART;
}

void emu_reset(struct emu_chip *chip, u64 now)
{
	emu_default_registers(chip);
	memset(chip->frame, 0, sizeof(chip->frame));
	chip->frame_unsettled = false;
	chip->continuous = true;
	chip->standby = false;
	chip->started = false;
	chip->converting = false;
	chip->phase = EMU_OPCODE;
	chip->shift_left = 0;
	chip->quiet_until_ns = now + emu_clocks_ns(chip, 18);

	if (chip->powered && chip->pins[EMU_PIN_RESET] && chip->pins[EMU_PIN_START])
		emu_restart_filter(chip, now);
}

void emu_update_power(struct emu_chip *chip, u64 now)
{
	bool powered = chip->supplied && chip->pins[EMU_PIN_PWDN] && !chip->knobs.no_power &&
		       !chip->wiring.dead;

	if (powered == chip->powered)
		return;

	chip->powered = powered;
	chip->power_good_ns = now + emu_clocks_ns(chip, 1 << 18);
	chip->responds_from_ns = now + (u64)chip->wiring.vcap_ms * NSEC_PER_MSEC;
	emu_reset(chip, now);
}

void emu_update_clock(struct emu_chip *chip, u64 now)
{
	u64 hz = chip->wiring.clock_hz ?: 2048000;
	u64 millihertz = div_u64(hz * (1000000 + chip->knobs.clock_ppm), 1000);

	chip->clock_fs = div64_u64(1000000000000000000ULL, millihertz);

	if (chip->knobs.clock_stopped && !chip->clock_stopped_ns) {
		chip->clock_stopped_ns = now;
	} else if (!chip->knobs.clock_stopped && chip->clock_stopped_ns) {
		chip->next_ns += now - chip->clock_stopped_ns;
		chip->clock_stopped_ns = 0;
		emu_arm_timer(chip);
	}
}

void emu_set_pin(struct emu_chip *chip, enum emu_pin pin, bool high, u64 now)
{
	if (chip->pins[pin] == high)
		return;

	emu_advance(chip, now);
	chip->pins[pin] = high;

	if (pin == EMU_PIN_PWDN) {
		emu_update_power(chip, now);
	} else if (pin == EMU_PIN_START) {
		if (high && chip->powered && chip->pins[EMU_PIN_RESET])
			emu_restart_filter(chip, now);
	} else if (high) {
		if (now - chip->reset_fell_ns < emu_clocks_ns(chip, 2))
			emu_violation(chip, "RESET low for less than 2 clocks");
		emu_reset(chip, now);
	} else {
		/* Only the pulse after the power-up wait counts as the required reset. */
		if (chip->powered && now >= chip->power_good_ns)
			chip->ignore_violations = false;
		chip->reset_fell_ns = now;
		emu_reset(chip, now);
	}
}
