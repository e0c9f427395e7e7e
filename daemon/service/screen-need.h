/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* When the screen must be awake: for a press, on waking from rest, and throughout an alarm. */

#include "pipeline/pipeline.h"

/* It starts zeroed. */
struct screen_need {
	bool was_paused;
};

bool screen_need_update(struct screen_need *need, const struct pipeline *pipeline);
