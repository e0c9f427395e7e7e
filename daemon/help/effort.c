// SPDX-License-Identifier: GPL-2.0-or-later
#include "help/effort.h"

unsigned int effort_step(struct effort *effort, const struct activity *activity, double now)
{
	return 0;
}

double effort_added_power(const struct effort *effort)
{
	return 0;
}
