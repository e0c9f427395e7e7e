// SPDX-License-Identifier: GPL-2.0-only
/*
 * The chip has no sample counter and no overrun flag, and counting interrupts
 * is not enough: edges merge while interrupts are off, and vanish with a loose
 * wire. Conversions are evenly spaced, though, so time tells how many passed.
 *
 *   conversions  |     |     |     |     |     |     |     |
 *   interrupts   ^     ^ ^      ^             ^^     ^     ^
 *   step         1     1 0      1             00     4     1
 *                      glitch  late          unsure  in step again
 *
 * The oscillator may be 2.5 % off, so the period is measured as we go.
 */
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/time64.h>

#include "cadence.h"

/* Fractional bits of period_fine. */
#define FINE_SHIFT		16
/* Length of the first measurement of the period; each later one doubles. */
#define FIRST_WINDOW_FRAMES	16

void ads129x_cadence_init(struct ads129x_cadence *cadence, u32 period_ns)
{
	*cadence = (struct ads129x_cadence) {
		.frame = U32_MAX,
		.period_ns = period_ns,
		.period_fine = (u64)period_ns << FINE_SHIFT,
		.nominal_ns = period_ns,
		.window_frames = FIRST_WINDOW_FRAMES,
	};
}

/* Conversions have just been started, and the first will have ended by @settled_ns. */
void ads129x_cadence_restart(struct ads129x_cadence *cadence, u64 settled_ns)
{
	cadence->settled_ns = settled_ns;
	cadence->restarted = true;
}

static void start_window(struct ads129x_cadence *cadence)
{
	cadence->window_ns = cadence->frame_ns;
	cadence->window_frame = cadence->frame;
}

/*
 * Short windows give a rough period soon, and they grow to about a second for
 * an exact one. The result is kept within 1/32, just over the oscillator's 2.5 %.
 */
static void measure_period(struct ads129x_cadence *cadence)
{
	u64 span_ns = cadence->frame_ns - cadence->window_ns;
	u64 nominal = (u64)cadence->nominal_ns << FINE_SHIFT;

	if (cadence->frame - cadence->window_frame < cadence->window_frames)
		return;

	cadence->period_fine = clamp(div_u64(span_ns << FINE_SHIFT, cadence->window_frames),
				     nominal - (nominal >> 5), nominal + (nominal >> 5));
	cadence->period_ns = cadence->period_fine >> FINE_SHIFT;
	if (span_ns < NSEC_PER_SEC / 2)
		cadence->window_frames *= 2;
	start_window(cadence);
}

static u32 periods_until(const struct ads129x_cadence *cadence, u64 now_ns)
{
	u64 elapsed_ns = now_ns - cadence->frame_ns + cadence->period_ns / 2;

	return mul_u64_u64_div_u64(elapsed_ns, 1 << FINE_SHIFT, cadence->period_fine);
}

/* Moves the count on by @frames, and takes @now_ns as the time of that conversion. */
static u32 resync(struct ads129x_cadence *cadence, u32 frames, u64 now_ns)
{
	cadence->frame += frames;
	cadence->frame_ns = now_ns;
	start_window(cadence);
	return frames;
}

/*
 * Takes the time of an interrupt, and returns by how many conversions the
 * count moved on. Zero means a false edge, or one that cannot be numbered yet.
 */
u32 ads129x_cadence_step(struct ads129x_cadence *cadence, u64 now_ns)
{
	u64 since_interrupt_ns = now_ns - cadence->interrupt_ns;
	u64 since_frame_ns = now_ns - cadence->frame_ns;
	u32 period_ns = cadence->period_ns;

	/* Too early for the first conversion, even on a fast clock. */
	if (now_ns + period_ns / 2 < cadence->settled_ns)
		return 0;

	cadence->interrupt_ns = now_ns;

	if (cadence->restarted) {
		cadence->restarted = false;
		if (!cadence->frame_ns)
			return resync(cadence, 1, now_ns);
		/* A restart must show as a gap, however quick it was. */
		return resync(cadence, max(periods_until(cadence, now_ns), 2U), now_ns);
	}

	/* Only one conversion can have ended yet, so the earlier interrupt was an old edge. */
	if (now_ns < cadence->settled_ns)
		return resync(cadence, 0, now_ns);

	/* Ringing on DRDY. */
	if (since_frame_ns < period_ns / 4)
		return 0;

	if (since_frame_ns < 2 * period_ns - period_ns / 8) {
		/* A late interrupt may be mere latency, so it adds at most 1/32 period. */
		cadence->frame_ns = min(now_ns, cadence->frame_ns + period_ns + period_ns / 32);
		cadence->frame++;
		measure_period(cadence);
		return 1;
	}

	/* One interrupt after a gap may be late by any amount: wait for two a period apart. */
	if (since_interrupt_ns < period_ns - period_ns / 4 ||
	    since_interrupt_ns > period_ns + period_ns / 4)
		return 0;

	return resync(cadence, periods_until(cadence, now_ns), now_ns);
}
