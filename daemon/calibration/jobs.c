// SPDX-License-Identifier: GPL-2.0-or-later
#include "calibration/jobs.h"

#include "base/text.h"

/* The directions, the switches, and the fallback. */
static const struct {
	const char *name, *title;
} known[MAX_JOBS] = {
	{ "left", NC_("what a gesture does", "left") },
	{ "right", NC_("what a gesture does", "right") },
	{ "up", NC_("what a gesture does", "up") },
	{ "down", NC_("what a gesture does", "down") },
	{ "click", NC_("what a gesture does", "click") },
	{ "switch2", NC_("what a gesture does", "switch 2") },
	{ "switch3", NC_("what a gesture does", "switch 3") },
	{ "switch4", NC_("what a gesture does", "switch 4") },
	{ "switch5", NC_("what a gesture does", "switch 5") },
	{ "switch6", NC_("what a gesture does", "switch 6") },
	{ "fallback", NC_("what a gesture does", "reserve") },
};

static const char *binding_of(const struct control_settings *control, size_t job)
{
	if (job < DIRECTION_COUNT)
		return control->joystick.directions[job];
	job -= DIRECTION_COUNT;
	if (job == MAX_SWITCHES)
		return control->use.fallback;
	return job == 0 && !control->switches[0].control[0] ? "input1" :
							      control->switches[job].control;
}

size_t jobs_list(const struct settings *settings, size_t input, struct job_of_input jobs[MAX_JOBS])
{
	char numbered[CONTROL_NAME_SIZE];
	const char *name = settings->inputs[input].name;
	size_t count = 0;

	snprintf(numbered, sizeof(numbered), "input%zu", input + 1);
	for (size_t i = 0; i < MAX_JOBS; i++) {
		const char *binding = binding_of(&settings->control, i);
		const char *part = text_after(binding, name[0] ? name : numbered);
		bool wanted = part && (!*part || *part == '.' || *part == ':');

		for (size_t earlier = 0; wanted && earlier < count; earlier++)
			wanted = !strcaseeq(jobs[earlier].binding, binding);
		if (wanted)
			jobs[count++] = (struct job_of_input){ known[i].name, binding, part };
	}
	return count;
}

const char *job_title(const char *name, const struct language *language)
{
	for (size_t i = 0; i < MAX_JOBS; i++) {
		if (streq(known[i].name, name))
			return translate(language, known[i].title);
	}
	return name;
}
