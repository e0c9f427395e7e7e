// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "base/alloc.h"
#include "base/json.h"
#include "base/text.h"
#include "cli/activations.h"
#include "cli/recording-options.h"

#define MAX_METHODS 8
#define UNSCORED "unscored"

struct marks {
	size_t count, unscored_count;
	struct annotation *items, *unscored; /* by start time */
	double early, late;
};

/* One method's run. */
struct trial {
	const char *method;
	const struct marks *marks;
	struct activations activations;
	size_t first_open; /* the marks before this can no longer be hit */
	bool *hit; /* by mark */
	size_t hits, false_presses, releases;
	double *press_delays, *release_delays;
};

struct figures {
	double hits_percent, hfd, false_per_hour, press_ms, release_ms;
};

static double window_end(const struct marks *marks, const struct annotation *mark)
{
	return mark->start + MAX(marks->late, mark->duration);
}

static int find_marks(struct recording *recording, const char *label, struct marks *marks,
		      struct error *error)
{
	const struct annotation *all;
	size_t count;
	int r = recording_annotations(recording, &all, &count, error);

	if (r < 0)
		return r;
	marks->items = new0(struct annotation, count + 1);
	marks->unscored = new0(struct annotation, count + 1);
	for (size_t i = 0; i < count; i++) {
		if (strcaseeq(all[i].text, UNSCORED))
			marks->unscored[marks->unscored_count++] = all[i];
		else if (!label || strcaseeq(all[i].text, label))
			marks->items[marks->count++] = all[i];
	}
	if (marks->count)
		return 0;
	if (label)
		return fail(error, EINVAL, "no mark reads \"%s\". \"bioinput info\" lists them.",
			    label);
	return fail(error, EINVAL,
		    "the recording has no marks. Make one with \"bioinput record\", and press a "
		    "key at each effort.");
}

static void clear_marks(struct marks *marks)
{
	free(marks->items);
	free(marks->unscored);
}

static bool is_unscored(const struct marks *marks, double time)
{
	for (size_t i = 0; i < marks->unscored_count; i++) {
		const struct annotation *span = &marks->unscored[i];

		if (time >= span->start - marks->early && time <= window_end(marks, span))
			return true;
	}
	return false;
}

/* The mark not yet hit that starts nearest to a press, if its window holds the press. */
static const struct annotation *mark_for(struct trial *trial, double time)
{
	const struct marks *marks = trial->marks;
	const struct annotation *best = NULL;

	while (trial->first_open < marks->count &&
	       window_end(marks, &marks->items[trial->first_open]) < time)
		trial->first_open++;
	for (size_t i = trial->first_open; i < marks->count; i++) {
		const struct annotation *mark = &marks->items[i];

		if (mark->start - marks->early > time)
			break;
		if (!trial->hit[i] && time <= window_end(marks, mark) &&
		    (!best || fabs(mark->start - time) < fabs(best->start - time)))
			best = mark;
	}
	return best;
}

static bool is_first_switch(const struct controls *controls, const char *name)
{
	for (size_t i = 0; i < controls->count; i++)
		if (controls->items[i].kind == CONTROL_SWITCH)
			return streq(controls->items[i].name, name);
	return true;
}

static void count_press(const struct activation *press, void *context)
{
	struct trial *trial = context;
	const struct annotation *mark;

	if (!is_first_switch(detectors_controls(trial->activations.detectors), press->label))
		return;
	mark = mark_for(trial, press->start);
	if (!mark) {
		trial->false_presses += !is_unscored(trial->marks, press->start);
		return;
	}
	trial->hit[mark - trial->marks->items] = true;
	trial->press_delays[trial->hits++] = press->start - mark->start;
	if (mark->duration > 0)
		trial->release_delays[trial->releases++] =
			press->end - mark->start - mark->duration;
}

static int compare_numbers(const void *a, const void *b)
{
	return (*(const double *)a > *(const double *)b) -
	       (*(const double *)a < *(const double *)b);
}

static double median(double *numbers, size_t count)
{
	qsort(numbers, count, sizeof(*numbers), compare_numbers);
	return count ? (numbers[(count - 1) / 2] + numbers[count / 2]) / 2 : NAN;
}

static struct figures figures_of(struct trial *trial)
{
	double hits = 100.0 * trial->hits / trial->marks->count;
	size_t presses = trial->hits + trial->false_presses;

	return (struct figures){
		.hits_percent = hits,
		.hfd = hits - 100.0 * trial->false_presses / MAX(presses, 1),
		.false_per_hour = 3600 * trial->false_presses / MAX(trial->activations.now, 1),
		.press_ms = 1000 * median(trial->press_delays, trial->hits),
		.release_ms = 1000 * median(trial->release_delays, trial->releases),
	};
}

/* The method with the highest HFD. A tie goes to the earlier, and the default is first. */
static const char *best_method(struct trial *trials, size_t count)
{
	struct trial *best = trials;

	for (size_t i = 1; i < count; i++)
		if (figures_of(&trials[i]).hfd > figures_of(best).hfd)
			best = &trials[i];
	return best->hits ? best->method : NULL;
}

static void print_milliseconds(double milliseconds)
{
	if (isnan(milliseconds))
		printf(" %10s", "-");
	else
		printf(" %7.0f ms", milliseconds);
}

static void print_table(struct trial *trials, size_t count)
{
	const char *best = best_method(trials, count);

	printf("%-12s %6s %6s %6s %6s %14s %10s %10s\n", "Method", "Hits", "Missed", "False", "HFD",
	       "False an hour", "Press", "Release");
	for (struct trial *trial = trials; trial < trials + count; trial++) {
		struct figures figures = figures_of(trial);

		printf("%-12s %6zu %6zu %6zu %6.1f %14.1f", trial->method, trial->hits,
		       trial->marks->count - trial->hits, trial->false_presses, figures.hfd,
		       figures.false_per_hour);
		print_milliseconds(figures.press_ms);
		print_milliseconds(figures.release_ms);
		putchar('\n');
	}
	if (!best)
		puts("\nNo mark was hit. Check the channel with \"bioinput detect --trace\".");
	else if (count > 1)
		printf("\nBest here: %s. To use it: bioinput set Input.Method=%s\n", best, best);
}

static void print_json(struct trial *trials, size_t count)
{
	_json_ json_object *root = json_object_new_object();
	const char *best = best_method(trials, count);
	json_object *rows;

	json_set_number(root, "marks", trials->marks->count);
	json_set_number(root, "seconds", trials->activations.now);
	json_object_object_add(root, "best", best ? json_object_new_string(best) : NULL);
	rows = json_add_array(root, "methods");
	for (struct trial *trial = trials; trial < trials + count; trial++) {
		struct figures figures = figures_of(trial);
		json_object *row = json_add_object(rows, NULL);

		json_set_text(row, "method", trial->method);
		json_set_number(row, "hits", trial->hits);
		json_set_number(row, "false", trial->false_presses);
		json_set_number(row, "hits_percent", figures.hits_percent);
		json_set_number(row, "hfd", figures.hfd);
		json_set_number(row, "false_per_hour", figures.false_per_hour);
		json_set_number(row, "press_ms", figures.press_ms);
		json_set_number(row, "release_ms", figures.release_ms);
	}
	puts(json_pretty(root));
}

static int start_trial(struct trial *trial, const struct marks *marks, struct settings *settings,
		       const struct stream_format *format, struct error *error)
{
	trial->marks = marks;
	trial->hit = new0(bool, marks->count);
	trial->press_delays = new0(double, marks->count);
	trial->release_delays = new0(double, marks->count);
	trial->activations = (struct activations){ .handler = count_press, .context = trial };
	TEXT_COPY(settings->inputs[0].method, trial->method);
	return activations_start(&trial->activations, settings, NULL, format, error);
}

static void clear_trial(struct trial *trial)
{
	free(trial->hit);
	free(trial->press_delays);
	free(trial->release_delays);
}

/* Names the trials: the method that was asked for, or else all. Returns how many. */
static size_t plan_trials(const struct input_settings *input, struct trial *trials)
{
	const char *const *methods = detectors_methods(input->detector);
	size_t count = 0;

	for (; methods && methods[count] && count < MAX_METHODS; count++) {
		if (strcaseeq(methods[count], input->method)) {
			trials[0].method = methods[count];
			return 1;
		}
		trials[count].method = methods[count];
	}
	if (!count)
		trials[count++].method = "default";
	return input->method[0] ? 1 : count;
}

static int score_all(struct recording *recording, const struct marks *marks,
		     struct settings *settings, bool as_json, struct error *error)
{
	struct trial trials[MAX_METHODS] = {};
	size_t count = plan_trials(settings->inputs, trials);
	struct frame frame;
	int r = 0;

	for (size_t i = 0; i < count && r >= 0; i++)
		r = start_trial(&trials[i], marks, settings, recording_format(recording), error);
	while (r >= 0 && (r = recording_read(recording, &frame, error)) > 0) {
		for (size_t i = 0; i < count; i++)
			activations_process(&trials[i].activations, &frame);
		show_reading_progress(recording, &frame);
	}
	command_progress(1);
	for (size_t i = 0; i < count; i++)
		activations_finish(&trials[i].activations);
	if (r >= 0)
		(as_json ? print_json : print_table)(trials, count);
	for (size_t i = 0; i < count; i++)
		clear_trial(&trials[i]);
	return r;
}

static int run_score(const struct command *command, int argc, char **argv, struct error *error)
{
	_cleanup_(recording_closep) struct recording *recording = NULL;
	_cleanup_(clear_marks) struct marks marks = { .early = 0.5, .late = 1.5 };
	const char *detector = "emg", *method = NULL, *label = NULL;
	struct recording_options reading = {};
	struct words changes = {};
	bool as_json = false;
	const struct command_option options[] = {
		{ "detector", "NAME", "emg (the default) or alpha", .text = &detector },
		{ "method", "NAME", "Score only this method", .text = &method },
		ACTIVATIONS_SET_OPTION(changes),
		{ "label", "TEXT", "Count only the marks that read so", .text = &label },
		{ "early", "SECONDS", "How long before its mark a press may come (0.5)",
		  .number = &marks.early },
		{ "late", "SECONDS", "How long after, unless the mark is longer (1.5)",
		  .number = &marks.late },
		{ "json", NULL, "Print JSON", .flag = &as_json },
		RECORDING_OPTIONS(reading),
		{},
	};
	const char *path = command_parse(command, options, argc, argv)[0];
	struct settings settings;
	int r;

	if (marks.early < 0 || marks.late < 0)
		command_usage_error(command, "--early and --late cannot be negative");
	r = activations_settings(&settings, detector, method, &changes, error);
	if (r >= 0)
		r = recording_open(path, &reading, &recording, error);
	if (r < 0)
		return r;
	r = find_marks(recording, label, &marks, error);
	if (r < 0)
		return r == -EINVAL && path ? fail_at(error, r, "%s", path) : r;
	return score_all(recording, &marks, &settings, as_json, error);
}

DEFINE_COMMAND(.name = "score", .operands = "[FILE]",
	       .summary = "Compare a detector's methods on a marked recording",
	       .description = "Each annotation marks one intended press; a span marked \"" UNSCORED
			      "\" is left out.\n"
			      "HFD is the hits as a percentage of the marks, less the false "
			      "presses as a percentage\n"
			      "of all presses, so 100 is perfect. Press and Release are median "
			      "delays. With no\n"
			      "FILE, it reads simulated signals.",
	       .example = "bioinput score --channels 1 session.bdf", .most_operands = 1,
	       .run = run_score);
