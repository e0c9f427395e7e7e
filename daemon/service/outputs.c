// SPDX-License-Identifier: GPL-2.0-or-later
#include "service/outputs.h"

#include "base/alloc.h"
#include "base/log.h"
#include "base/text.h"
#include "output/backup-alarm.h"
#include "output/sound.h"
#include "service/screen-need.h"

#define RETRY_SECONDS 0.5
/* An overlay that keeps dying younger than this is announced only the first time. */
#define OVERLAY_STEADY_SECONDS 3

struct outputs {
	struct pipeline *pipeline;
	struct problems *problems;
	struct output *devices; /* NULL until they can be made */
	struct sound *sound; /* NULL until the first settings */
	struct running_mark mark;
	bool alarm;
	double retry_due;
	struct screen_need screen_need;
	bool overlay_running, overlay_missed;
	double overlay_since;
};

int outputs_prepare(const struct outputs *outputs, const struct settings *settings,
		    struct output **devices, struct error *error)
{
	int r;

	if (outputs->devices && !output_settings_differ(&outputs->pipeline->settings, settings))
		return 0;
	r = output_new(settings, NULL, devices, error);
	/* A device that is not there yet is tried again; meanwhile the alarm works. */
	return r == -EINVAL || outputs->devices ? r : 0;
}

void outputs_commit(struct outputs *outputs, struct output *devices)
{
	if (devices) {
		outputs_close_devices(outputs);
		outputs->devices = devices;
	}
	if (outputs->sound)
		sound_configure(outputs->sound, &outputs->pipeline->settings);
	else
		outputs->sound = sound_new(&outputs->pipeline->settings);
}

void outputs_perform(struct outputs *outputs, const struct action *action)
{
	if (outputs->devices)
		output_perform(outputs->devices, action, outputs->pipeline->now);
	if (outputs->sound)
		sound_perform(outputs->sound, action);
	if (action->type == ACTION_ALARM)
		outputs->alarm = action->down;
}

void outputs_step(struct outputs *outputs)
{
	if (outputs->devices)
		output_step(outputs->devices, outputs->pipeline->now);
}

bool outputs_have_devices(const struct outputs *outputs)
{
	return outputs->devices;
}

void outputs_close_devices(struct outputs *outputs)
{
	output_free(TAKE_PTR(outputs->devices));
}

/* One trouble may give way to another, which the person must also be told. */
static void report_trouble(struct outputs *outputs, enum part part, const char *trouble)
{
	if (trouble && !streq(trouble, outputs->problems->of[part].message))
		pipeline_notify(outputs->pipeline, trouble);
	problem_set(outputs->problems, part, trouble);
}

static void watch_devices(struct outputs *outputs, double now)
{
	struct error error;

	if (!outputs->devices && now >= outputs->retry_due) {
		outputs->retry_due = now + RETRY_SECONDS;
		if (output_new(&outputs->pipeline->settings, NULL, &outputs->devices, &error) < 0 &&
		    problem_set(outputs->problems, PART_OUTPUT, error.message))
			problems_notify(outputs->problems, NOTICE_NO_OUTPUT);
	}
	outputs_step(outputs);
	if (outputs->devices)
		report_trouble(outputs, PART_OUTPUT, output_trouble(outputs->devices));
}

/*
 * The overlay's return is announced too. Where the desktop holds the sound card, the daemon plays
 * through the overlay, so the notice that it had stopped could not be heard.
 */
static void watch_overlay(struct outputs *outputs, double now)
{
	bool running = sound_has_overlay(outputs->sound);

	if (running == outputs->overlay_running)
		return;
	log_debug("overlay: %s", running ? "stopped -> running" : "running -> stopped");
	if (running && outputs->overlay_missed)
		problems_notify(outputs->problems, NOTICE_DISPLAY_BACK);
	outputs->overlay_missed = !running && now > outputs->overlay_since + OVERLAY_STEADY_SECONDS;
	if (outputs->overlay_missed)
		problems_notify(outputs->problems, NOTICE_DISPLAY_STOPPED);
	outputs->overlay_running = running;
	outputs->overlay_since = now;
}

void outputs_tick(struct outputs *outputs, double now)
{
	bool needs_screen = screen_need_update(&outputs->screen_need, outputs->pipeline);

	watch_devices(outputs, now);
	if (outputs->devices)
		output_keep_screen_awake(outputs->devices, needs_screen, now);
	report_trouble(outputs, PART_SOUND, sound_trouble(outputs->sound));
	watch_overlay(outputs, now);
	running_mark_update(&outputs->mark, outputs->alarm);
}

struct outputs *outputs_new(struct pipeline *pipeline, struct problems *problems)
{
	struct outputs *outputs = new0(struct outputs, 1);

	outputs->pipeline = pipeline;
	outputs->problems = problems;
	running_mark_open(&outputs->mark, getenv("RUNTIME_DIRECTORY"));
	return outputs;
}

void outputs_free(struct outputs *outputs)
{
	if (!outputs)
		return;
	outputs_close_devices(outputs);
	sound_free(outputs->sound);
	running_mark_close(&outputs->mark);
	free(outputs);
}
