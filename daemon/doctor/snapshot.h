/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* A chip's settings, so that the doctor can put them back. */

#include "source/chip.h"

#define SNAPSHOT_ATTRIBUTES 4

struct snapshot {
	char rate[32];
	char channels[CHIP_CHANNELS][SNAPSHOT_ATTRIBUTES][32];
};

void snapshot_take(struct snapshot *snapshot, const struct chip *chip);
int snapshot_restore(const struct snapshot *snapshot, const struct chip *chip, struct error *error);
