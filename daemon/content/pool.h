/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Many small allocations that are freed together. */

#include "base/macro.h"

struct pool {
	void **blocks;
	size_t count;
};

/* Makes the pool the owner of @block, which came from malloc(), and returns it. */
void *pool_keep(struct pool *pool, void *block);
char *pool_text(struct pool *pool, const char *text);
void pool_clear(struct pool *pool);
