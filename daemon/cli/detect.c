// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/log.h"
#include "cli/activations.h"
#include "cli/recording-options.h"
#include "content/model-file.h"

#define TRACE_SECONDS 0.05

static void print_activation(const struct activation *activation, void *context)
{
	const bool *tracing = context;

	if (!*tracing)
		printf("%.3f\t%.3f\t%s\n", activation->start, activation->end, activation->label);
}

static void print_trace_title(const struct controls *controls)
{
	fputs("time\tavailable\ttired\teffort\tpress_line\trelease_line", stdout);
	for (size_t i = 0; i < controls->count; i++)
		printf("\t%s", controls->items[i].name);
	putchar('\n');
}

static void print_trace(double now, const struct controls *controls)
{
	const struct control *first = controls->items;

	printf("%.3f\t%d\t%d\t%.3f\t%.3f\t%.3f", now, first->available, first->tired, first->effort,
	       first->press_line, first->release_line);
	for (const struct control *control = first; control < first + controls->count; control++) {
		if (control->kind == CONTROL_SWITCH)
			printf("\t%d", control->on);
		else if (control->kind == CONTROL_AXIS)
			printf("\t%.3f", control->value);
		else
			printf("\t%s", control->choice < 0 ? "" : control->labels[control->choice]);
	}
	putchar('\n');
}

static int detect_all(struct recording *recording, struct activations *activations, bool trace,
		      struct error *error)
{
	const struct controls *controls = detectors_controls(activations->detectors);
	bool ever_available = false;
	double trace_due = 0;
	struct frame frame;
	int r;

	if (trace)
		print_trace_title(controls);
	while ((r = recording_read(recording, &frame, error)) > 0) {
		activations_process(activations, &frame);
		ever_available |= controls->items[0].available;
		if (trace && activations->now >= trace_due) {
			print_trace(activations->now, controls);
			trace_due = activations->now + TRACE_SECONDS - 0.5 / activations->rate;
		}
		show_reading_progress(recording, &frame);
	}
	command_progress(1);
	if (r == 0 && !ever_available)
		log_warning(
			"Nothing could be detected: the recording is too short, or a channel is "
			"flat or clipped throughout. Choose others with --channels.");
	return r;
}

static int run_detect(const struct command *command, int argc, char **argv, struct error *error)
{
	_cleanup_(model_freep) struct model *model = NULL;
	_cleanup_(recording_closep) struct recording *recording = NULL;
	const char *method = NULL, *model_path = NULL, *detector;
	struct recording_options reading = {};
	struct words changes = {};
	bool trace = false;
	const struct command_option options[] = {
		{ "method", "NAME", "A method other than the detector's default", .text = &method },
		{ "model", "FILE", "Detect with a model from \"bioinput train\"",
		  .text = &model_path },
		ACTIVATIONS_SET_OPTION(changes),
		{ "trace", NULL, "Print a table of the controls, 20 rows a second",
		  .flag = &trace },
		RECORDING_OPTIONS(reading),
		{},
	};
	char **operands = command_parse(command, options, argc, argv);
	struct activations activations = { .handler = print_activation, .context = &trace };
	struct settings settings;
	int r;

	detector = model_path ? "model" : *operands++;
	if (!detector)
		command_usage_error(command, "detect needs a detector, such as emg, or --model");
	if (operands[0] && operands[1])
		command_usage_error(command, "--model takes the place of \"%s\"", operands[0]);

	r = activations_settings(&settings, detector, method, &changes, error);
	if (r >= 0 && model_path)
		r = model_load(model_path, &model, error);
	if (r >= 0)
		r = recording_open(operands[0], &reading, &recording, error);
	if (r >= 0)
		r = activations_start(&activations, &settings, model, recording_format(recording),
				      error);
	if (r >= 0)
		r = detect_all(recording, &activations, trace, error);
	activations_finish(&activations);
	return r;
}

DEFINE_COMMAND(.name = "detect", .operands = "DETECTOR [FILE]",
	       .summary = "Print what a detector finds in a recording",
	       .description = "DETECTOR is emg, level, muscles, alpha or asymmetry; leave it out "
			      "with --model.\n"
			      "Each line has a start, an end and a label, as in an Audacity label "
			      "file. The\n"
			      "times are when the live detector would have decided. With no FILE, "
			      "it reads\n"
			      "simulated signals.",
	       .example = "bioinput detect emg --channels 1 --set Sensitivity=7 session.edf",
	       .most_operands = 2, .run = run_detect);
