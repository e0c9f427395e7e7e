/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* What is wrong now. Each problem is logged once, however long it lasts. */

#include "base/error.h"
#include "pipeline/notices.h"

enum part {
	PART_SOURCE,
	PART_SETTINGS,
	PART_OUTPUT,
	PART_SOUND,
	PART_STORAGE,
	PART_COUNT,
};

struct problems {
	struct error of[PART_COUNT]; /* an empty message is no problem */
	void (*notify)(void *context, enum notice notice);
	void *context;
};

extern const char *const part_names[PART_COUNT];

/* A NULL @message ends the problem. Returns true if the part had none and now has one. */
bool problem_set(struct problems *problems, enum part part, const char *message);

static inline bool problem_exists(const struct problems *problems, enum part part)
{
	return problems->of[part].message[0] != '\0';
}

/* Tells the person, who reads neither the log nor the status. */
static inline void problems_notify(const struct problems *problems, enum notice notice)
{
	problems->notify(problems->context, notice);
}
