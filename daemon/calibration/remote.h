/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* What a guided set-up asks of the daemon. */

#include "calibration/calibration.h"
#include "client/client.h"

/*
 * Keeps the person's efforts from clicking. Call it often while an exercise runs; it asks the
 * daemon only when @renew_at, which starts as 0, has come.
 */
int calibration_mute(sd_bus *bus, double *renew_at, struct error *error);
void calibration_unmute(sd_bus *bus);

/* Stores the model in place of the last, and makes the changes, which Undo takes back. */
int calibration_apply(sd_bus *bus, const struct calibration_result *result, struct error *error);

/* Takes up a way of use in one change, so that a refusal loses nothing. */
int calibration_choose_profile(sd_bus *bus, const char *name, struct error *error);
/* The settings that it would put in force. Only the daemon knows all that lies under the tuning. */
int calibration_preview_profile(sd_bus *bus, const char *name, const struct settings *now,
				struct settings *then, struct error *error);
