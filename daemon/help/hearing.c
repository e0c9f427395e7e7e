// SPDX-License-Identifier: GPL-2.0-or-later
#include "help/hearing.h"

#include "base/alloc.h"
#include "help/hold.h"
#include "help/run.h"

struct hearing {
	const struct settings *settings;
	struct press_filter filters[2];
	struct run runs[2];
	double since[2];
};

struct hearing *hearing_new(const struct settings *settings)
{
	struct hearing *hearing = new0(struct hearing, 1);

	hearing->settings = settings;
	return hearing;
}

void hearing_free(struct hearing *hearing)
{
	free(hearing);
}

void hearing_attach(struct hearing *hearing, const struct bindings *bindings,
		    const struct activities *activities)
{
	hearing->filters[0] = (struct press_filter){ .binding = bindings->switches[MAIN_SWITCH] };
	hearing->filters[1] = (struct press_filter){ .binding = bindings->fallback };
}

struct heard hearing_step(struct hearing *hearing, const struct doings *doings, double now)
{
	struct heard heard = {};

	for (size_t i = 0; doings->muted && i < 2; i++) {
		struct press_filter *filter = &hearing->filters[i];
		enum press_edge edge =
			press_filter_step(filter, &hearing->settings->control.use, true, now);
		double longest =
			1 + 2 * (filter->binding.control ? filter->binding.control->delay : 0);
		struct run_pace pace = { longest, longest, longest, 5, 5 };

		run_wait(&hearing->runs[i], &pace, hearing->since[i], now);
		if (edge == PRESS_UP)
			heard.called |= run_add(&hearing->runs[i], &pace,
						(struct span){ hearing->since[i], now }, 1);
		if (edge == PRESS_CANCEL)
			hearing->runs[i] = (struct run){};
		if (edge)
			hearing->since[i] = now;
	}
	return heard;
}

void hearing_forget_holds(struct hearing *hearing)
{
}

bool hearing_has_input(const struct hearing *hearing)
{
	return binding_available(&hearing->filters[0].binding) ||
	       binding_available(&hearing->filters[1].binding);
}
