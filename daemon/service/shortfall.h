/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Puts into words what has fallen back, for the status and for the person. */

#include "content/file-faults.h"
#include "service/layers.h"

struct shortfall {
	struct error problem; /* empty if nothing has */
	bool notices[NOTICE_COUNT];
	bool awaits_file; /* one that comes back may end it */
};

struct shortfall shortfall_of(const struct layers *layers, const struct file_faults *faults,
			      const struct language *language);
