// SPDX-License-Identifier: GPL-2.0-or-later
#include "cli/recording-options.h"
#include "config/assignments.h"
#include "output/output.h"
#include "pipeline/pipeline.h"

/* Time to run on after the last frame, so that queued key events are printed. */
#define TAIL_STEPS 200
#define TAIL_STEP_SECONDS 0.01

struct replay {
	struct pipeline *pipeline;
	struct output *output;
};

static void replay_clear(struct replay *replay)
{
	pipeline_freep(&replay->pipeline);
	output_freep(&replay->output);
}

static void perform(void *context, const struct action *action)
{
	struct replay *replay = context;
	double now = replay->pipeline->now;

	output_perform(replay->output, action, now);
	if (action->type == ACTION_SPEAK)
		printf("%.3f\tspeech\tSAY\t%s\n", now, action->text);
	else if (action->type == ACTION_WARNING)
		printf("%.3f\tspeech\tWARN\t%s\n", now, action->text);
	else if (action->type == ACTION_ALARM)
		printf("%.3f\tsound\tALARM\t%d\n", now, action->down);
}

static int choose_settings(const char *profile, const struct words *changes,
			   struct settings *settings, struct error *error)
{
	_cleanup_(assignments_clear) struct assignments chosen = {};
	int r = profile ? assignments_set(&chosen, "General.Profile", profile, error) : 0;

	for (size_t i = 0; r >= 0 && i < changes->count; i++)
		r = assignments_add(&chosen, changes->items[i], error);
	if (r < 0)
		return r;
	return assignments_resolve((const struct assignments *[]){ &chosen, NULL }, settings,
				   error);
}

static int play(struct replay *replay, struct recording *recording, struct error *error)
{
	struct pipeline *pipeline = replay->pipeline;
	struct frame frame;
	int r;

	while ((r = recording_read(recording, &frame, error)) > 0) {
		pipeline_process(pipeline, &frame);
		output_step(replay->output, pipeline->now);
		show_reading_progress(recording, &frame);
	}
	for (int i = 0; i < TAIL_STEPS; i++) {
		pipeline_idle(pipeline, TAIL_STEP_SECONDS);
		output_step(replay->output, pipeline->now);
	}
	return r;
}

static int run(const struct command *command, int argc, char **argv, struct error *error)
{
	_cleanup_(recording_closep) struct recording *recording = NULL;
	_cleanup_(replay_clear) struct replay replay = {};
	struct recording_options reading = {};
	struct words changes = {};
	const char *profile = NULL;
	const struct command_option options[] = {
		{ "profile", "NAME", "The way of use (default: click)", .text = &profile },
		{ "set", "NAME=VALUE", "A setting; may be given many times", .words = &changes },
		RECORDING_OPTIONS(reading),
		{},
	};
	char **operands = command_parse(command, options, argc, argv);
	struct settings settings;
	int r = choose_settings(profile, &changes, &settings, error);

	replay.pipeline = pipeline_new(NULL, (struct action_sink){ perform, &replay });
	if (r >= 0)
		r = output_new(&settings, stdout, &replay.output, error);
	if (r >= 0)
		r = pipeline_configure(replay.pipeline, &settings, true, error);
	if (r >= 0)
		r = recording_open(operands[0], &reading, &recording, error);
	if (r >= 0)
		r = pipeline_start(replay.pipeline, recording_format(recording), error);
	return r < 0 ? r : play(&replay, recording, error);
}

DEFINE_COMMAND(.name = "replay", .operands = "[FILE]",
	       .summary = "Run a recording through the whole pipeline, and print the input events",
	       .description = "Each line is seconds, device, code and value. Speech is SAY, the "
			      "warning of a call for help is\n"
			      "WARN, and the call is ALARM 1. Nothing is clicked, and the "
			      "machine's settings are not read.\n"
			      "With no file it runs on simulated signals.",
	       .example = "bioinput replay --set Input.Sensitivity=7 forearm.edf",
	       .most_operands = 1, .run = run);
