/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

#include "content/pool.h"
#include "control/loaded.h"

/* Reads a file like data/morse/en.txt into @pool. */
int morse_tables_load(const char *path, struct pool *pool, struct morse_table *keys,
		      struct morse_table *mouse, struct error *error);
