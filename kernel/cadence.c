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

#define FINE_SHIFT		16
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

/* Conversions are about to start, and none will end before @settled_ns. */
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

/* Windows grow to about a second: a rough figure soon, then an exact one. */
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

static u32 jump(struct ads129x_cadence *cadence, u32 frames, u64 now_ns)
{
	cadence->frame += frames;
	cadence->frame_ns = now_ns;
	start_window(cadence);
	return frames;
}

/*
 * Takes the time of an interrupt, and returns by how many conversions the
 * count moved on. Zero means that the interrupt names no conversion for sure.
 */
u32 ads129x_cadence_step(struct ads129x_cadence *cadence, u64 now_ns)
{
	u64 since_interrupt_ns = now_ns - cadence->interrupt_ns;
	u64 since_frame_ns = now_ns - cadence->frame_ns;
	u32 period_ns = cadence->period_ns;

	if (now_ns < cadence->settled_ns)
		return 0;

	cadence->interrupt_ns = now_ns;

	if (cadence->restarted) {
		cadence->restarted = false;
		if (!cadence->frame_ns)
			return jump(cadence, 1, now_ns);
		/* A restart must show as a gap, however quick it was. */
		return jump(cadence, max(periods_until(cadence, now_ns), 2U), now_ns);
	}

	if (since_frame_ns < period_ns / 4)
		return 0;

	if (since_frame_ns < 2 * period_ns - period_ns / 8) {
		/* Interrupts come late but never early: believe a late one only a little. */
		cadence->frame_ns = min(now_ns, cadence->frame_ns + period_ns + period_ns / 32);
		cadence->frame++;
		measure_period(cadence);
		return 1;
	}

	/* After a gap, only two interrupts a period apart show where the edges lie. */
	if (since_interrupt_ns < period_ns - period_ns / 4 ||
	    since_interrupt_ns > period_ns + period_ns / 4)
		return 0;

	return jump(cadence, periods_until(cadence, now_ns), now_ns);
}
