/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* The detectors' output as extra channels: each control's state, effort and two thresholds. */

#include "detect/controls.h"
#include "signal/stream.h"

#define INNER_SIGNALS_EACH 4
#define MAX_RECORDED_CHANNELS (MAX_CHANNELS + INNER_SIGNALS_EACH * MAX_CONTROLS)

/* Both return how many they filled in. @controls may be NULL. */
size_t inner_signals_describe(const struct controls *controls, struct channel_format *channels);
size_t inner_signals_read(const struct controls *controls, double *values);
