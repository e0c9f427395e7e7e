// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "base/text.h"
#include "calibration/profiles.h"
#include "calibration/remote.h"
#include "cli/command.h"
#include "cli/live.h"

#define WAIT_SECONDS 0.2
#define SILENCE_SECONDS 30
#define ANSWER_SIZE 64

struct guide {
	struct live live;
	struct settings settings, with_profile;
	struct calibration_request request;
	bool yes;
	bool on_terminal;
	bool failed; /* an exercise had a bad result */
};

/* Returns false at the end of input or after Ctrl-C. */
static bool ask(struct guide *guide, const char *question, char answer[ANSWER_SIZE])
{
	size_t length = 0;
	char byte = 0;

	fflush(stdout);
	fprintf(stderr, "%s ", question);
	/* The tap is closed meanwhile, or its frames would end every wait. */
	while (byte != '\n') {
		bool ready = live_wait(&guide->live, STDIN_FILENO, WAIT_SECONDS);

		if (guide->live.stop || (ready && read(STDIN_FILENO, &byte, 1) != 1))
			break;
		if (ready && length + 1 < ANSWER_SIZE)
			answer[length++] = byte;
	}
	answer[length] = '\0';
	if (byte != '\n' || !isatty(STDIN_FILENO))
		fputc('\n', stderr);
	return byte == '\n' || (length > 0 && !guide->live.stop);
}

static bool starts_with_one_of(const char *answer, const char *letters)
{
	int32_t first = utf8_next(&answer), letter;

	while ((letter = utf8_next(&letters)) && letter != first)
		continue;
	return letter != 0;
}

/* The yes of any language will do, unless it is this language's no. */
static bool means_yes(const struct language *language, const char *answer)
{
	struct languages all;

	/* TRANSLATORS: each letter that an answer of no may start with. */
	if (starts_with_one_of(answer, translate(language, NC_("letters for no", "nN"))))
		return false;
	languages_list(&all);
	for (size_t i = 0; i < all.count; i++) {
		/* TRANSLATORS: each letter that an answer of yes may start with. */
		const char *yes = translate(all.items[i], NC_("letters for yes", "yY"));

		if (starts_with_one_of(answer, yes))
			return true;
	}
	return !*answer;
}

static bool agrees(struct guide *guide, const char *question)
{
	_cleanup_(freep) char *prompt =
		xasprintf("%s %s", question, translate(guide->settings.general.language, "[Y/n]"));
	char answer[ANSWER_SIZE];

	return guide->yes || (ask(guide, prompt, answer) &&
			      means_yes(guide->settings.general.language, text_trim(answer)));
}

/* A terminal gets one line that counts down, and a bell for those whose eyes are closed. */
static void show_cue(const struct guide *guide, const struct cue *cue, bool new)
{
	if (guide->on_terminal)
		fprintf(stderr, "\r\033[K%s%3.0f %%  %s%s\033[m  %.0f", new ? "\a" : "",
			floor(100 * cue->progress), cue->kind == CUE_ACT ? "\033[1;7m" : "",
			cue->text, ceil(cue->seconds_left));
	else if (new)
		fprintf(stderr, "%s (%g s)\n", cue->text, cue->seconds);
}

static int follow_cues(struct guide *guide, struct calibration *calibration, struct error *error)
{
	const struct cue *cue = calibration_cue(calibration);
	double renew_at = 0, heard_at = clock_seconds(), seconds_shown = 0;
	struct live *live = &guide->live;
	unsigned int number_shown = 0;
	struct frame frame;

	while (!live->stop) {
		int r = calibration_mute(live->bus, &renew_at, error);

		if (r < 0)
			return r;
		if (cue->number != number_shown || ceil(cue->seconds_left) != seconds_shown)
			show_cue(guide, cue, cue->number != number_shown);
		number_shown = cue->number;
		seconds_shown = ceil(cue->seconds_left);

		r = tap_read(live->tap, &frame, error);
		if (r < 0)
			return r;
		if (r > 0 && calibration_feed(calibration, &frame, tap_controls(live->tap)))
			return 0;
		if (r > 0)
			heard_at = clock_seconds();
		else if (clock_seconds() > heard_at + SILENCE_SECONDS)
			return fail(error, ETIMEDOUT, "%s",
				    translate(guide->settings.general.language,
					      "the signal has stopped. Check the amplifier."));
		else
			live_wait(live, -1, WAIT_SECONDS);
	}
	return fail(error, EINTR, "%s",
		    translate(guide->settings.general.language,
			      "stopped. This exercise has changed nothing."));
}

static int offer_result(struct guide *guide, const struct calibration_result *result,
			struct error *error)
{
	int r;

	puts(result->text);
	guide->failed |= !result->good;
	if (!result->model && result->changes.count == 0)
		return 0;
	if (!agrees(guide, translate(guide->settings.general.language, "Keep this?"))) {
		puts(translate(guide->settings.general.language, "Nothing was changed."));
		return 0;
	}
	r = calibration_apply(guide->live.bus, result, error);
	if (r < 0)
		return r;
	puts(translate(guide->settings.general.language, "Saved."));
	return client_get_settings(guide->live.bus, &guide->settings, error);
}

/* With @optional, the person is asked first. */
static int run_exercise(struct guide *guide, enum exercise exercise, size_t input, bool optional,
			struct error *error)
{
	_cleanup_(calibration_freep) struct calibration *calibration = NULL;
	const struct language *language = guide->settings.general.language;
	struct live *live = &guide->live;
	int r;

	guide->request.exercise = exercise;
	guide->request.input = input;
	if (optional || guide->request.profile ||
	    exercise_suits(exercise, &guide->settings, input)) {
		fflush(stdout);
		fprintf(stderr, "\n%s\n%s\n", exercise_title(exercise, language),
			exercise_about(exercise, language));
		if ((optional || isatty(STDIN_FILENO)) &&
		    !agrees(guide, translate(guide->settings.general.language, "Start?")))
			return 0;
	}

	r = tap_open(live->bus, &live->tap, error);
	if (r >= 0)
		r = calibration_new(&guide->request, tap_format(live->tap), tap_controls(live->tap),
				    &calibration, error);
	if (r >= 0) {
		r = follow_cues(guide, calibration, error);
		calibration_unmute(live->bus);
		if (guide->on_terminal)
			fputs("\r\033[K\a", stderr);
	}
	tap_close(TAKE_PTR(live->tap));
	return r < 0 ? r : offer_result(guide, calibration_result(calibration), error);
}

static int train_for(struct guide *guide, const struct profile *profile, struct error *error)
{
	int r = calibration_preview_profile(guide->live.bus, profile->name, &guide->settings,
					    &guide->with_profile, error);

	if (r < 0)
		return r;
	guide->request.profile = profile->name;
	r = run_exercise(guide, profile->training, profile->training_input, false, error);
	guide->request.profile = NULL;
	return r;
}

static int take_up(struct guide *guide, const struct profile *profile, struct error *error)
{
	int r;

	if (profile->training >= 0)
		return train_for(guide, profile, error);
	r = calibration_choose_profile(guide->live.bus, profile->name, error);
	if (r < 0)
		return r;
	printf(translate(guide->settings.general.language, "The way of use is now: %s.\n"),
	       profile->title);
	return client_get_settings(guide->live.bus, &guide->settings, error);
}

static void print_ways(const struct guide *guide, const struct profiles *profiles, FILE *to)
{
	for (size_t i = 0; i < profiles->count; i++) {
		const struct profile *profile = &profiles->items[i];

		fprintf(to, "%c%2zu  %-17s %s\n",
			streq(profile->name, guide->settings.general.profile) ? '*' : ' ', i + 1,
			profile->name, profile->title);
	}
}

/* By name, or by number in the list. */
static const struct profile *find_way(const struct guide *guide, const struct profiles *profiles,
				      const char *name, struct error *error)
{
	const struct profile *profile = profiles_find(profiles, name);
	double number;

	if (!profile && text_to_number(name, &number) && number >= 1 && number <= profiles->count)
		profile = &profiles->items[(size_t)number - 1];
	if (!profile)
		fail(error, ENOENT,
		     translate(guide->settings.general.language,
			       "there is no way of use \"%.40s\". See \"bioinput calibrate way\"."),
		     name);
	return profile;
}

static int choose_way(struct guide *guide, const struct profiles *profiles, const char *name,
		      struct error *error)
{
	const struct profile *profile = find_way(guide, profiles, name, error);

	if (!profile)
		return -ENOENT;
	fprintf(stderr, "%s\n%s\n%s\n", profile->about,
		profile_places(profile, guide->settings.general.language),
		translate(
			guide->settings.general.language,
			"The reference electrode goes on skin over bone, such as behind the ear."));
	return take_up(guide, profile, error);
}

static int guide_through(struct guide *guide, const struct profiles *profiles, struct error *error)
{
	char answer[ANSWER_SIZE] = "";
	int r = 0;

	if (!guide->yes) {
		print_ways(guide, profiles, stderr);
		if (!ask(guide,
			 translate(guide->settings.general.language,
				   "Type the number of a way of use, or only Enter to keep it:"),
			 answer))
			return 0;
	}
	if (text_trim(answer)[0])
		r = choose_way(guide, profiles, text_trim(answer), error);

	for (int exercise = 0; exercise < EXERCISE_COUNT; exercise++) {
		/* A way of use that needs a model has just had its training. */
		if (answer[0] > ' ' &&
		    (exercise == EXERCISE_GESTURES || exercise == EXERCISE_INTENTION))
			continue;
		for (size_t input = 0; input < MAX_INPUTS; input++) {
			if (r >= 0 && !guide->live.stop &&
			    exercise_suits(exercise, &guide->settings, input))
				r = run_exercise(guide, exercise, input, true, error);
		}
	}
	return r;
}

/* The first that the exercise suits. */
static size_t usual_input(const struct guide *guide, enum exercise exercise)
{
	for (size_t input = 0; input < MAX_INPUTS; input++) {
		if (exercise_suits(exercise, &guide->settings, input))
			return input;
	}
	return 0;
}

static int calibrate(struct guide *guide, char **operands, int exercise, size_t input,
		     struct error *error)
{
	_cleanup_(freep) struct profiles *profiles = new0(struct profiles, 1);
	int r = live_open(&guide->live, error);

	tap_close(TAKE_PTR(guide->live.tap));
	/* Choosing a way of use needs no signal, and each exercise opens a tap of its own. */
	if (r >= 0 || guide->live.bus)
		r = client_get_settings(guide->live.bus, &guide->settings, error);
	if (r < 0)
		return r;
	if (exercise >= 0)
		return run_exercise(guide, exercise,
				    input ? input - 1 : usual_input(guide, exercise), false, error);

	profiles_list(guide->settings.general.language, profiles);
	if (!operands[0])
		return guide_through(guide, profiles, error);
	if (operands[1])
		return choose_way(guide, profiles, operands[1], error);
	print_ways(guide, profiles, stdout);
	return 0;
}

static int run_calibrate(const struct command *command, int argc, char **argv, struct error *error)
{
	_cleanup_(freep) struct guide *guide = new0(struct guide, 1);
	double input = 0;
	const struct command_option options[] = {
		{ "input", "N", "The input to set up; by default the first that suits",
		  .number = &input },
		{ "gestures", "A,B", "Names for the gestures to train",
		  .text = &guide->request.gestures },
		{ "yes", NULL, "Start at once, and keep every good result", .flag = &guide->yes },
		{},
	};
	char **operands = command_parse(command, options, argc, argv);
	int exercise = -1, r;

	if (input < 0 || input > MAX_INPUTS || input != floor(input))
		command_usage_error(command, "--input needs a whole number from 1 to %d",
				    MAX_INPUTS);
	if (operands[0] && !strcaseeq(operands[0], "way")) {
		exercise = exercise_find(operands[0], error);
		if (exercise < 0)
			return exercise;
		if (operands[1])
			command_usage_error(command, "\"%s\" is one argument too many",
					    operands[1]);
	}
	guide->request.settings = &guide->settings;
	guide->request.with_profile = &guide->with_profile;
	guide->on_terminal = isatty(STDERR_FILENO);
	r = calibrate(guide, operands, exercise, input, error);
	live_close(&guide->live);
	return r < 0 ? r : guide->failed || guide->live.stop;
}

DEFINE_COMMAND(.name = "calibrate", .operands = "[EXERCISE | way [NAME]]",
	       .summary = "Set the person up, with cues",
	       .description = "With no operand, it goes through the whole set-up. Presses do "
			      "nothing meanwhile.\n"
			      "The exit status is 1 if an exercise has a bad result.\n"
			      "\n"
			      "  way        List the ways of use, or change to one\n"
			      "  channel    Find the channel that hears a muscle best\n"
			      "  maximum    Measure three maximal contractions\n"
			      "  gestures   Train gestures\n"
			      "  intention  Train left and right from EEG\n"
			      "  eyes       Check that closing the eyes raises alpha\n"
			      "  practice   Count hits and false presses",
	       .example = "bioinput calibrate way keyboard", .most_operands = 2,
	       .run = run_calibrate);
