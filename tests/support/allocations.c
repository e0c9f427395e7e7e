// SPDX-License-Identifier: GPL-2.0-or-later
#include "support/allocations.h"

#include <assert.h>

static size_t count;

/* AddressSanitizer calls this for every allocation. */
void __sanitizer_malloc_hook(const volatile void *block, size_t size);
void __sanitizer_malloc_hook(const volatile void *block, size_t size)
{
	count++;
}

size_t allocations_so_far(void)
{
#ifdef __SANITIZE_ADDRESS__
	/* Or the hook is not being called. */
	assert(count > 0);
#endif
	return count;
}
