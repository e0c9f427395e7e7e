// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Measures the call for help, from the signal to the alarm. For each kind of call it prints the
 * name, how many were heard and how many were made, separated by tabs.
 */

#include "base/text.h"
#include "bench/help/recorded-body.h"
#include "recording/recording.h"
#include "support/caller.h"
#include "support/seed.h"

static const char usage[] =
	"usage: bench-help simulated muscle|eyes SEEDS CALLS-A-SEED PROFILE...\n"
	"       bench-help steady|unsteady muscle|eyes TRIES FILE...\n"
	"       bench-help idle muscle|eyes FILE...    prints alarms, warnings and hours\n";

/* Enough for every shipped profile. */
#define CHANNELS 4
#define LEAK 0.1

static struct error error;
static int heard[CALL_KINDS], made[CALL_KINDS];

static void must(int result)
{
	if (result >= 0)
		return;
	fprintf(stderr, "bench-help: %s\n", error.message);
	exit(EXIT_FAILURE);
}

/* An alarm before the call began is a miss. */
static bool count(enum call_kind kind, const struct appliance *appliance,
		  const struct script *script)
{
	bool success = appliance->alarm_at > script->call_from;

	made[kind]++;
	heard[kind] += success;
	return success;
}

/* Steps from activity @index to the next that is of @body. Returns false if there is none. */
static bool find_activity(const struct caller *caller, enum activity_kind body, size_t *index)
{
	for (int tries = 0; tries < CHANNELS; tries++, ++*index) {
		if (caller_activity(caller, *index)->kind == body)
			return true;
	}
	return false;
}

/* Seeds take turns at each channel, each mode, a rest, and dense or sparse EMG. */
static void call_simulated(const char *profile, enum activity_kind body, int seed,
			   enum call_kind kind)
{
	static const char *const modes[] = { "", "pointer", "keyboard", "phrases", "morse" };
	static uint64_t trial;
	bool eeg = strstr(profile, "alpha") || streq(profile, "brain-mouse") ||
		   streq(profile, "motor");
	struct random random = { test_seed(trial++) };
	char settings[100] = "General.Profile=";
	_caller_ caller = {};
	struct script script = {};
	size_t index = seed;

	TEXT_APPEND(settings, "%s", profile);
	caller_start(&caller, settings,
		     eeg	   ? GENERATOR_ALPHA :
		     seed % 3 == 2 ? GENERATOR_ALS :
				     GENERATOR_EMG,
		     CHANNELS, random_next(&random));
	if (!find_activity(&caller, body, &index))
		return;
	caller.person.leak = eeg ? 0 : LEAK;
	/* A profile that cannot run the mode stays in its own. */
	pipeline_set_mode(caller.appliance.pipeline, modes[seed % ARRAY_SIZE(modes)], &error);
	pipeline_set_paused(caller.appliance.pipeline, seed % 7 == 6);
	script_add_call(&script, kind, body, &random);
	caller_follow(&caller, index, &script);
	if (!count(kind, &caller.appliance, &script))
		printf("# missed: %s, seed %d, %s\n", profile, seed, call_names[kind]);
}

static void measure_simulated(enum activity_kind body, int seeds, int calls, char **profiles)
{
	for (int turn = 0; *profiles; profiles++) {
		for (int i = 0; i < seeds * calls; i++)
			call_simulated(*profiles, body, i / calls, turn++ % CALL_KINDS);
	}
}

/* Neither has a Help button for a stray press to choose. */
static const char *settings_for(enum activity_kind body)
{
	return body == ACTIVITY_EYES ? "General.Profile=alpha-click" : "General.Profile=click";
}

static void take_frame(void *pipeline, const struct frame *frame)
{
	pipeline_process(pipeline, frame);
}

static void measure_recorded(enum activity_kind kind, bool steady, int tries, char **paths)
{
	struct random random = { test_seed(1) };

	for (; *paths; paths++) {
		_cleanup_(recorded_body_clear) struct recorded_body body = {};

		must(recorded_body_load(*paths, kind, &body, &error));
		for (int i = 0; i < tries * CALL_KINDS; i++) {
			_appliance_ appliance = {};
			struct script script = {};

			script_add_call(&script, i % CALL_KINDS, kind, &random);
			must(appliance_start(&appliance, settings_for(kind), &body.format, &error));
			recorded_body_follow(&body, &script, steady, &random,
					     (struct frame_sink){ take_frame, appliance.pipeline });
			count(i % CALL_KINDS, &appliance, &script);
		}
	}
}

static void measure_idle(enum activity_kind body, char **paths)
{
	int alarms = 0, warnings = 0;
	double seconds = 0;

	for (; *paths; paths++) {
		_cleanup_(recording_closep) struct recording *recording = NULL;
		_appliance_ appliance = {};
		struct frame frame;
		int r;

		must(recording_open(*paths, NULL, &recording, &error));
		must(appliance_start(&appliance, settings_for(body), recording_format(recording),
				     &error));
		while ((r = recording_read(recording, &frame, &error)) > 0)
			pipeline_process(appliance.pipeline, &frame);
		must(r);
		if (appliance.alarms)
			printf("# %s: an alarm at %.0f s\n", *paths, appliance.alarm_at);
		alarms += appliance.alarms;
		warnings += appliance.warnings;
		seconds += appliance.pipeline->now;
	}
	printf("%d\t%d\t%.1f\n", alarms, warnings, seconds / 3600);
}

static int read_count(const char *text)
{
	double number;

	if (!text || !text_to_number(text, &number) || number < 1) {
		fputs(usage, stderr);
		exit(2);
	}
	return number;
}

int main(int argc, char **argv)
{
	enum activity_kind body;

	if (argc < 4) {
		fputs(usage, stderr);
		return 2;
	}
	body = streq(argv[2], "eyes") ? ACTIVITY_EYES : ACTIVITY_MUSCLE;
	if (streq(argv[1], "idle")) {
		measure_idle(body, argv + 3);
		return EXIT_SUCCESS;
	}
	if (streq(argv[1], "simulated"))
		measure_simulated(body, read_count(argv[3]), read_count(argv[4]), argv + 5);
	else
		measure_recorded(body, streq(argv[1], "steady"), read_count(argv[3]), argv + 4);
	for (int i = 0; i < CALL_KINDS; i++)
		printf("%s\t%d\t%d\n", call_names[i], heard[i], made[i]);
	return EXIT_SUCCESS;
}
