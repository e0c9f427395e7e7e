/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* What the two gestures that call for help have in common. */

#include "base/macro.h"

/* In rising order. */
enum stage {
	STAGE_NONE,
	STAGE_WARNING, /* a call is coming, unless the person stops */
	STAGE_CALLING,
};

/* One effort: a contraction, or a closing of the eyes. */
struct span {
	double from, to;
};
