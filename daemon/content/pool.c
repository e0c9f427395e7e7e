// SPDX-License-Identifier: GPL-2.0-or-later
#include "content/pool.h"

#include "base/alloc.h"

void *pool_keep(struct pool *pool, void *block)
{
	GROW(pool->blocks, pool->count);
	pool->blocks[pool->count++] = block;
	return block;
}

char *pool_text(struct pool *pool, const char *text)
{
	return pool_keep(pool, xstrdup(text));
}

void pool_clear(struct pool *pool)
{
	while (pool->count)
		free(pool->blocks[--pool->count]);
	free(TAKE_PTR(pool->blocks));
}
