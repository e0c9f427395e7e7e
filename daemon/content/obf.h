/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Open Board Format: .obf and .obz. */

#include "content/pool.h"
#include "control/loaded.h"

#define MAX_BOARDS 128

/* Loads the board at @path and those it leads to, into @pool. */
int obf_load(const char *path, struct pool *pool, const struct board **ret, struct error *error);
