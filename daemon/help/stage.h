/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* How far a call has come, in rising order. */
enum stage {
	STAGE_NONE,
	STAGE_WARNING, /* a call is coming, unless the person stops */
	STAGE_CALLING,
};
