// SPDX-License-Identifier: GPL-2.0-or-later
#include <sys/stat.h>

#include "base/file.h"
#include "base/log.h"
#include "base/text.h"
#include "cli/recording-options.h"
#include "detect/trained/trainer.h"

#define MAX_FILES 1000

struct training {
	struct training_request request;
	struct recording_options reading;
	const char *labels; /* to learn, or NULL for all */
	struct trainer *trainer;
};

/* A recording's annotations, walked in step with its frames. */
struct cues {
	const struct annotation *annotations;
	size_t count, next;
	double ends[MAX_CHOICES]; /* by label */
	double other_until; /* the end of the labels that --labels leaves out */
	double bad_until; /* the end of the spans marked as bad */
};

static bool is_listed(const char *list, const char *name)
{
	char item[2 * LABEL_SIZE];

	while (text_next_item(&list, item, sizeof(item))) {
		if (strcaseeq(item, name))
			return true;
	}
	return false;
}

static bool is_bad(const char *text)
{
	return is_listed("unscored,bad", text) || text_after(text, "bad_");
}

static int start_cue(const struct training *training, struct cues *cues,
		     const struct annotation *annotation, struct error *error)
{
	bool bad = is_bad(annotation->text);
	double *end = bad ? &cues->bad_until : &cues->other_until;

	if (annotation->duration <= 0 || strcaseeq(annotation->text, "rest"))
		return 0;
	if (training->labels ? is_listed(training->labels, annotation->text) : !bad) {
		int label = trainer_label(training->trainer, annotation->text, error);

		if (label == -E2BIG)
			TEXT_APPEND(error->message, " Use --labels.");
		if (label < 0)
			return label;
		end = &cues->ends[label];
	}
	*end = MAX(*end, annotation->start + annotation->duration);
	return 0;
}

/* Where two labels overlap, neither is learned. */
static int cue_at(const struct cues *cues, double now)
{
	int cue = now < cues->other_until ? TRAINER_SKIP : TRAINER_REST;

	if (now < cues->bad_until)
		return TRAINER_SKIP;
	for (int label = 0; label < MAX_CHOICES; label++) {
		if (now >= cues->ends[label])
			continue;
		if (cue >= 0)
			return TRAINER_SKIP;
		cue = label;
	}
	return cue;
}

static int start_file(struct training *training, const struct stream_format *format,
		      struct error *error)
{
	struct channel_set all;
	const char *labels = training->labels;
	char label[2 * LABEL_SIZE];
	int r;

	if (training->trainer)
		return trainer_change_stream(training->trainer, format, error);
	stream_find_channels(format, NULL, &all, error);
	r = trainer_new(&training->request, format, &all, &training->trainer, error);
	while (r >= 0 && labels && text_next_item(&labels, label, sizeof(label)))
		r = trainer_label(training->trainer, label, error);
	return r;
}

static int learn_file(struct training *training, const char *path, struct error *error)
{
	_cleanup_(recording_closep) struct recording *recording = NULL;
	struct cues cues = {};
	struct frame frame;
	int r = recording_open(path, &training->reading, &recording, error);

	if (r >= 0)
		r = recording_annotations(recording, &cues.annotations, &cues.count, error);
	if (r < 0)
		return r;
	r = start_file(training, recording_format(recording), error);
	if (r < 0)
		return fail_at(error, r, "%s", path);

	while ((r = recording_read(recording, &frame, error)) > 0) {
		double now = frame.index / recording_format(recording)->rate;

		while (cues.next < cues.count && cues.annotations[cues.next].start <= now) {
			r = start_cue(training, &cues, &cues.annotations[cues.next++], error);
			if (r < 0)
				return fail_at(error, r, "%s", path);
		}
		trainer_add(training->trainer, &frame, cue_at(&cues, now));
		show_reading_progress(recording, &frame);
	}
	return r;
}

static void print_report(const struct model *model, const struct training_report *report)
{
	printf("%-20s %11s %10s  %s\n", "Label", "Repetitions", "Recognised", "Mistaken for");
	for (size_t i = 0; i < model->classifier.label_count; i++) {
		const struct label_report *label = &report->labels[i];
		int other = label->mistaken_for;

		printf("%-20s %11zu ", model->labels[i], label->repetitions);
		if (!label->judged)
			printf("%10s\n", "-");
		else if (other == (int)i)
			printf("%10zu\n", label->right);
		else
			printf("%10zu  %s\n", label->right,
			       other < 0 ? "rest" : model->labels[other]);
	}
	if (report->judged)
		printf("%zu of %zu repetitions were recognised when left out of the training.\n",
		       report->right, report->judged);
	else
		puts("It takes two repetitions of every label to tell how well it will do.");
	if (model->ring.channel_count)
		puts("The channels form a ring, so the model will follow an armband that is "
		     "turned.");
}

/* Overwrites only a model, so that a slip such as "--output *.edf" destroys no recording. */
static int check_output(const char *path, struct error *error)
{
	_cleanup_(fclosep) FILE *file = NULL;
	struct stat status;

	if (stat(path, &status) < 0 || (S_ISREG(status.st_mode) && status.st_size == 0))
		return 0;
	if (S_ISREG(status.st_mode))
		file = fopen(path, "re");
	if (file && fgetc(file) == '{')
		return 0;
	return fail(error, EEXIST, "%s: exists, and is not a model. Give --output another name.",
		    path);
}

static int save_model(struct trainer *trainer, const char *path, struct error *error)
{
	_cleanup_(freep) char *text = NULL;
	struct training_report report;
	const struct model *model;
	int r = trainer_finish(trainer, &model, &report, error);

	command_progress(1);
	if (r < 0)
		return r;
	text = model_to_text(model);
	r = file_replace(path, text, strlen(text), 0644, error);
	if (r >= 0)
		print_report(model, &report);
	return r;
}

static int run_train(const struct command *command, int argc, char **argv, struct error *error)
{
	const char *method = NULL, *output = NULL;
	struct training training = {};
	const struct command_option options[] = {
		{ "output", "MODEL", "The file to write", .text = &output },
		{ "method", "NAME", "A method other than the default", .text = &method },
		{ "labels", "A,B", "Learn only these annotations", .text = &training.labels },
		{ "montage", "NAME", "How EEG channels are combined",
		  .text = &training.request.montage },
		{ "eye-channels", "A,B", "EOG channels whose artefacts are taken out of EEG",
		  .text = &training.request.eye_channels },
		{ "fixed", NULL, "The electrodes are not an armband that can turn",
		  .flag = &training.request.fixed },
		RECORDING_OPTIONS(training.reading),
		{},
	};
	char **operands = command_parse(command, options, argc, argv);
	int r;

	if (!output)
		command_usage_error(command, "train needs --output");
	training.request.method = method_find(*operands++, method, error);
	if (!training.request.method)
		return -EINVAL;
	r = check_output(output, error);
	while (r >= 0 && *operands)
		r = learn_file(&training, *operands++, error);
	if (r >= 0)
		r = save_model(training.trainer, output, error);
	trainer_free(training.trainer);
	return r;
}

DEFINE_COMMAND(.name = "train", .operands = "gesture|motor FILE...",
	       .summary = "Learn gestures, or left and right intention, from marked recordings",
	       .description =
		       "Each annotation with a length is a repetition of its label, and other "
		       "time is rest.\n"
		       "Methods for gesture are covariance, hudgins and features; for motor, "
		       "rhythms and\n"
		       "autoregressive. The first of each is the default. To train live, with "
		       "cues, use\n"
		       "\"bioinput calibrate\".",
	       .example = "bioinput train gesture --output hand.json monday.edf tuesday.edf",
	       .least_operands = 2, .most_operands = 1 + MAX_FILES, .run = run_train);
