/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* The doctor's steps. False means a failure that keeps the later steps from running. */

#include "base/json.h"
#include "config/settings.h"
#include "doctor/findings.h"
#include "source/chip.h"

/* kernel.c: the module, the overlay and the chips' IDs. A chip with no driver is probed again. */
bool examine_kernel(struct findings *findings);

/* access.c */
void examine_library(struct findings *findings, const struct iio_context *context);
bool examine_chip_access(struct findings *findings, const struct chip *chip);
void examine_uinput(struct findings *findings);
/* @status is the running daemon's, or NULL. */
void examine_daemon(struct findings *findings, json_object *status);

/* converter.c: everything inside the chip. It leaves the chip's settings changed. */
bool examine_converter(struct findings *findings, struct chip *chip,
		       const struct source_settings *settings);

/* electrodes.c: leads and hum, read as the daemon reads them. It changes settings too. */
void examine_electrodes(struct findings *findings, const struct source_settings *settings);

/* sound.c: these play nothing aloud. */
void examine_loudspeakers(struct findings *findings, const struct sound_settings *settings);
void examine_speech(struct findings *findings, const struct settings *settings);
