// SPDX-License-Identifier: GPL-2.0-or-later
#include "service/output-watch.h"

#include "base/text.h"
#include "service/daemon.h"

#define RETRY_SECONDS 0.5
/* An overlay that keeps dying younger than this is announced only the first time. */
#define OVERLAY_STEADY_SECONDS 3

/* One trouble may give way to another, which the person must also be told. */
static void report_trouble(struct daemon *daemon, enum part part, const char *trouble)
{
	if (trouble && !streq(trouble, daemon->problems.of[part].message))
		controller_notify(daemon->pipeline->controller, trouble);
	problem_set(&daemon->problems, part, trouble);
}

static void watch_devices(struct output_watch *watch, struct daemon *daemon, double now)
{
	struct error error;

	if (!daemon->output && now >= watch->retry_due) {
		watch->retry_due = now + RETRY_SECONDS;
		if (output_new(&daemon->pipeline->settings, NULL, &daemon->output, &error) < 0 &&
		    problem_set(&daemon->problems, PART_OUTPUT, error.message))
			pipeline_notify(daemon->pipeline, NOTICE_NO_OUTPUT);
	}
	if (daemon->output) {
		output_step(daemon->output, daemon->pipeline->now);
		report_trouble(daemon, PART_OUTPUT, output_trouble(daemon->output));
	}
}

/* Its return is told too: a desktop that holds the sound card kept the first notice unheard. */
static void watch_overlay(struct output_watch *watch, struct daemon *daemon, double now)
{
	bool running = sound_has_overlay(daemon->sound);

	if (running == watch->overlay_running)
		return;
	if (running && watch->overlay_missed)
		pipeline_notify(daemon->pipeline, NOTICE_DISPLAY_BACK);
	watch->overlay_missed = !running && now > watch->overlay_since + OVERLAY_STEADY_SECONDS;
	if (watch->overlay_missed)
		pipeline_notify(daemon->pipeline, NOTICE_DISPLAY_STOPPED);
	watch->overlay_running = running;
	watch->overlay_since = now;
}

void output_watch_tick(struct output_watch *watch, struct daemon *daemon, double now)
{
	watch_devices(watch, daemon, now);
	report_trouble(daemon, PART_SOUND, sound_trouble(daemon->sound));
	watch_overlay(watch, daemon, now);
}
