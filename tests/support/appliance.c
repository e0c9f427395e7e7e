// SPDX-License-Identifier: GPL-2.0-or-later
#include "support/appliance.h"

#include "base/alloc.h"
#include "base/text.h"
#include "config/assignments.h"

static void perform(void *context, const struct action *action)
{
	struct appliance *appliance = context;
	double now = appliance->pipeline->now;
	bool pressed =
		(action->type == ACTION_KEY || action->type == ACTION_BUTTON) && action->down;

	if (action->type == ACTION_ALARM && action->down && !appliance->alarms++)
		appliance->alarm_at = now;
	if (action->type == ACTION_WARNING && !appliance->warnings++)
		appliance->warning_at = now;
	if (action->type == ACTION_NOTICE)
		TEXT_COPY(appliance->last_notice, action->text);
	if (pressed || action->type == ACTION_SPEAK || action->type == ACTION_TEXT) {
		appliance->outputs++;
		appliance->outputs_in_alarm += appliance->alarms > 0;
	}
}

int appliance_configure(struct appliance *appliance, const char *assignments, struct error *error)
{
	_cleanup_(assignments_clear) struct assignments list = {};
	_cleanup_(freep) char *copy = xstrdup(assignments);
	struct settings settings;
	/* The dictionary takes longer to load than a call does to play. */
	int r = assignments_add(&list, "Typing.Dictionary=none", error);

	for (char *rest = copy, *word; r >= 0 && (word = strsep(&rest, " ")) && *word;)
		r = assignments_add(&list, word, error);
	if (r >= 0)
		r = assignments_resolve((const struct assignments *[]){ &list, NULL }, &settings,
					error);
	return r < 0 ? r : pipeline_configure(appliance->pipeline, &settings, true, error);
}

int appliance_start(struct appliance *appliance, const char *assignments,
		    const struct stream_format *format, struct error *error)
{
	int r;

	*appliance = (struct appliance){
		.pipeline = pipeline_new(NULL, (struct action_sink){ perform, appliance }),
	};
	r = appliance_configure(appliance, assignments, error);
	return r < 0 ? r : pipeline_start(appliance->pipeline, format, error);
}

void appliance_stop(struct appliance *appliance)
{
	pipeline_freep(&appliance->pipeline);
}
