// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * perform [NAME=VALUE]...
 *
 * Drives the real outputs from lines on standard input, with no daemon:
 *
 *   text WORDS        speak WORDS        cue WORDS      notice WORDS
 *   key KEYSYM 1|0    button CODE 1|0    alarm 1|0      tone HERTZ SECONDS
 *   move X Y          point X Y          scroll X Y     axis NUMBER VALUE
 *   wait SECONDS      warning WORDS      trouble        slowest
 *
 * "trouble" prints what is wrong, or "none". "slowest" prints the longest call, in milliseconds.
 */
#include <math.h>
#include <poll.h>
#include <xkbcommon/xkbcommon.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/text.h"
#include "output/output.h"
#include "output/sound.h"

#define STEP_MS 5

static struct output *output;
static struct sound *sound;
static double slowest;

static void perform(const struct action *action)
{
	double start = clock_seconds();

	if (action) {
		output_perform(output, action, start);
		sound_perform(sound, action);
	} else {
		output_step(output, start);
	}
	slowest = MAX(slowest, clock_seconds() - start);
}

static void wait_for(double seconds)
{
	for (double end = clock_seconds() + seconds; clock_seconds() < end; poll(NULL, 0, STEP_MS))
		perform(NULL);
}

static void obey(const char *verb, char *rest)
{
	static const char *const verbs[] = {
		[ACTION_BUTTON] = "button",   [ACTION_KEY] = "key",
		[ACTION_TEXT] = "text",	      [ACTION_MOVE] = "move",
		[ACTION_POINT] = "point",     [ACTION_SCROLL] = "scroll",
		[ACTION_AXIS] = "axis",	      [ACTION_TONE] = "tone",
		[ACTION_SPEAK] = "speak",     [ACTION_CUE] = "cue",
		[ACTION_NOTICE] = "notice",   [ACTION_ALARM] = "alarm",
		[ACTION_WARNING] = "warning",
	};
	struct action action = { .text = rest, .down = text_ends_with(rest, "1") };
	char *second;

	action.x = strtod(rest, &second);
	action.y = strtod(second, NULL);
	action.code = (uint32_t)fabs(action.x);
	if (streq(verb, "axis"))
		action.x = action.y;
	if (streq(verb, "key"))
		action.code = xkb_keysym_from_name(strsep(&rest, " "), 0);
	for (action.type = 0; action.type < ARRAY_SIZE(verbs); action.type++)
		if (streq(verb, verbs[action.type] ?: ""))
			perform(&action);

	if (streq(verb, "wait"))
		wait_for(action.x);
	if (streq(verb, "trouble"))
		puts(output_trouble(output) ?: sound_trouble(sound) ?: "none");
	if (streq(verb, "slowest"))
		printf("%.1f\n", slowest * 1000);
}

int main(int argc, char **argv)
{
	struct settings settings;
	struct error error;
	char line[4096];
	int r = 0;

	settings_init(&settings);
	for (int i = 1; i < argc && r >= 0; i++) {
		const char *name = strsep(&argv[i], "=");

		r = settings_set(&settings, name, argv[i] ?: "", &error);
	}
	if (r < 0 || output_new(&settings, NULL, &output, &error) < 0) {
		log_error("%s", error.message);
		return EXIT_FAILURE;
	}
	sound = sound_new(&settings);
	setvbuf(stdin, NULL, _IONBF, 0);
	setvbuf(stdout, NULL, _IOLBF, 0);
	for (;;) {
		char *rest, *verb;

		perform(NULL);
		if (poll(&(struct pollfd){ STDIN_FILENO, POLLIN, 0 }, 1, STEP_MS) == 0)
			continue;
		if (!fgets(line, sizeof(line), stdin))
			break;
		rest = text_trim(line);
		verb = strsep(&rest, " ");
		obey(verb, rest ?: verb + strlen(verb));
	}
	sound_free(sound);
	output_free(output);
	return EXIT_SUCCESS;
}
