// SPDX-License-Identifier: GPL-2.0-or-later
#include "service/problems.h"

#include <systemd/sd-daemon.h>

#include "base/log.h"
#include "base/text.h"

const char *const part_names[PART_COUNT] = {
	[PART_SOURCE] = "source", [PART_SETTINGS] = "settings", [PART_OUTPUT] = "output",
	[PART_SOUND] = "sound",	  [PART_STORAGE] = "storage",
};

static void tell_systemd(const struct problems *problems)
{
	const char *status = "Working";

	for (int part = PART_COUNT - 1; part >= 0; part--) {
		if (problem_exists(problems, part))
			status = problems->of[part].message;
	}
	sd_notifyf(false, "STATUS=%s", status);
}

bool problem_set(struct problems *problems, enum part part, const char *message)
{
	struct error *known = &problems->of[part];
	bool had_none = !problem_exists(problems, part);

	if (streq(known->message, message ?: ""))
		return false;
	TEXT_COPY(known->message, message ?: "");
	if (message)
		log_error("%s", message);
	else
		log_info("%s: working again", part_names[part]);
	tell_systemd(problems);
	return had_none;
}
