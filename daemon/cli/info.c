// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "base/json.h"
#include "base/text.h"
#include "cli/recording-options.h"

#define LISTED_ANNOTATIONS 20

struct summary {
	const struct recording_details *details;
	double rate, seconds;
	const struct annotation *annotations;
	size_t annotation_count;
};

static int summarize(struct recording *recording, struct summary *summary, struct error *error)
{
	summary->details = recording_details(recording);
	summary->rate = recording_format(recording)->rate;
	summary->seconds = summary->details->seconds;
	if (summary->seconds < 0) {
		struct frame frame;
		int r;

		summary->seconds = 0;
		while ((r = recording_read(recording, &frame, error)) > 0) {
			summary->seconds = (frame.index + 1) / summary->rate;
			show_reading_progress(recording, &frame);
		}
		command_progress(1);
		if (r < 0)
			return r;
	}
	return recording_all_annotations(recording, &summary->annotations,
					 &summary->annotation_count, error);
}

static bool is_chosen(const struct recording_details *details, size_t signal)
{
	for (size_t i = 0; i < details->chosen.count; i++) {
		if (details->chosen.index[i] == signal)
			return true;
	}
	return false;
}

static void print_text(const struct summary *summary, bool every_annotation)
{
	const struct recording_details *details = summary->details;
	size_t listed = summary->annotation_count;

	printf("Format:   %s\n", details->kind);
	if (details->person[0])
		printf("Person:   %s\n", details->person);
	if (details->started[0])
		printf("Started:  %s\n", details->started);
	printf("Rate:     %g Hz\n", summary->rate);
	if (isinf(summary->seconds))
		puts("Length:   endless");
	else
		printf("Length:   %.3f s\n", summary->seconds);

	printf("\nChannels: %zu\n", details->chosen.count);
	for (size_t i = 0; i < details->signal_count; i++) {
		const struct recording_signal *signal = &details->signals[i];

		printf("  %3zu  %-24s %-8s %g Hz%s\n", i + 1, signal->format.label,
		       signal->format.unit, signal->rate,
		       is_chosen(details, i) ? "" : "  (read only if named)");
	}

	printf("\nAnnotations: %zu\n", summary->annotation_count);
	if (!every_annotation)
		listed = MIN(listed, LISTED_ANNOTATIONS);
	for (size_t i = 0; i < listed; i++) {
		const struct annotation *annotation = &summary->annotations[i];

		printf("  %10.3f %10.3f  %s\n", annotation->start,
		       annotation->start + annotation->duration, annotation->text);
	}
	if (listed < summary->annotation_count)
		printf("  and %zu more; --all lists them\n", summary->annotation_count - listed);
}

static void print_json(const struct summary *summary)
{
	const struct recording_details *details = summary->details;
	_json_ json_object *root = json_object_new_object();
	json_object *chosen, *others;
	const char *text;

	json_set_text(root, "format", details->kind);
	json_set_text(root, "person", details->person);
	json_set_text(root, "started", details->started);
	json_set_number(root, "rate", summary->rate);
	json_set_number(root, "seconds", summary->seconds);
	chosen = json_add_array(root, "channels");
	others = json_add_array(root, "other_channels");
	for (size_t i = 0; i < details->signal_count; i++) {
		json_object *item = json_add_object(is_chosen(details, i) ? chosen : others, NULL);

		json_set_number(item, "number", i + 1);
		json_set_text(item, "label", details->signals[i].format.label);
		json_set_text(item, "unit", details->signals[i].format.unit);
		json_set_number(item, "rate", details->signals[i].rate);
	}

	/* The annotations go out one by one: as a tree they could fill the memory. */
	text = json_compact(root);
	printf("%.*s,\"annotations\":[", (int)strlen(text) - 1, text);
	for (size_t i = 0; i < summary->annotation_count; i++) {
		_json_ json_object *item = json_object_new_object();

		json_set_number(item, "start", summary->annotations[i].start);
		json_set_number(item, "duration", summary->annotations[i].duration);
		json_set_text(item, "text", summary->annotations[i].text);
		printf("%s\n%s", i ? "," : "", json_compact(item));
	}
	puts("]}");
}

static int run(const struct command *command, int argc, char **argv, struct error *error)
{
	_cleanup_(recording_closep) struct recording *recording = NULL;
	struct recording_options reading = { 0 };
	bool json = false, all = false;
	const struct command_option options[] = {
		{ "json", NULL, "Print JSON", .flag = &json },
		{ "all", NULL, "List every annotation", .flag = &all },
		RECORDING_OPTIONS(reading),
		{ 0 },
	};
	char **operands = command_parse(command, options, argc, argv);
	struct summary summary;
	int r = recording_open(operands[0], &reading, &recording, error);

	if (r >= 0)
		r = summarize(recording, &summary, error);
	if (r < 0)
		return r;
	if (json)
		print_json(&summary);
	else
		print_text(&summary, all);
	return 0;
}

DEFINE_COMMAND(.name = "info", .operands = "[FILE]", .most_operands = 1, .run = run,
	       .summary = "Show a recording's rate, length, channels and annotations",
	       .description = "With no FILE, it describes the built-in simulated signal.",
	       .example = "bioinput info --json session.bdf");
