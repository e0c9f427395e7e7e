/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef ADS129X_CADENCE_H
#define ADS129X_CADENCE_H

#include <linux/types.h>

/**
 * struct ads129x_cadence - numbers conversions from the times of their interrupts
 * @frame: number of the latest conversion; the first is 0
 * @frame_ns: best estimate of when it ended
 * @period_ns: measured time between conversions
 * @period_fine: the same in 1/65536 ns, for counting across long gaps
 * @nominal_ns: what the period would be with a perfect clock
 * @interrupt_ns: time of the latest interrupt
 * @settled_ns: until this time, the chip may still hold a frame from before the start
 * @window_ns: start of the period measurement under way
 * @window_frame: conversion at which it started
 * @window_frames: its length
 * @restarted: the next conversion is out of step with the earlier ones
 */
struct ads129x_cadence {
	u32 frame;
	u64 frame_ns;
	u32 period_ns;
	u64 period_fine;
	u32 nominal_ns;
	u64 interrupt_ns;
	u64 settled_ns;
	u64 window_ns;
	u32 window_frame;
	u32 window_frames;
	bool restarted;
};

void ads129x_cadence_init(struct ads129x_cadence *cadence, u32 period_ns);
void ads129x_cadence_restart(struct ads129x_cadence *cadence, u64 settled_ns);
u32 ads129x_cadence_step(struct ads129x_cadence *cadence, u64 now_ns);

#endif
