/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* What stands out of an averaged spectrum. */

#include "signal/spectrum.h"

/* All NAN where nothing stands out. */
struct peak {
	double hz;
	double rms; /* of what is above the background */
	double db; /* over the background */
};

/* @windows is how many the spectrum averages: with few, chance makes higher peaks. */
struct peak find_hum(const struct density *density, size_t windows);
struct peak find_alpha(const struct density *density, size_t windows);
