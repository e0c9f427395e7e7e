/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Whom to tell when work that outlasts its call has ended. A zeroed one tells nobody. */

#include "base/error.h"

struct completion {
	void (*done)(void *context, int result, const struct error *error);
	void *context;
};

/* Only the first call has an effect. */
static inline void complete(struct completion *completion, int result, const struct error *error)
{
	if (completion->done)
		TAKE_PTR(completion->done)(completion->context, result, error);
}
