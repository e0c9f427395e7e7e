// SPDX-License-Identifier: GPL-2.0-or-later
#include "detect/trained/trainer.h"

#include "base/alloc.h"
#include "base/text.h"
#include "detect/bridge.h"
#include "detect/contact.h"

#define EXAMPLE_SECONDS 0.1 /* between examples, until there are too many */
#define MAX_EXAMPLES 6000
#define LEAST_EXAMPLES 5 /* of each label, and of rest */
#define FOLDS 3

struct trainer {
	struct model model;
	bool fixed;
	struct extractor *extractor;
	struct contact contacts[MAX_CHANNELS];
	struct bridge bridge;
	bool running;

	uint64_t frames; /* lost ones too */
	int cue;
	double usable_from, due, spacing; /* seconds */
	size_t repetitions[MAX_CHOICES], rests;

	size_t count, first_of_cue;
	struct example examples[MAX_EXAMPLES];
	double times[MAX_EXAMPLES];
};

static double now(const struct trainer *trainer)
{
	return trainer->frames / trainer->model.rate;
}

/* A cue leads or trails the effort, so what lies near a change is not learned. */
static void change_cue(struct trainer *trainer, int cue)
{
	const struct margins *margins = &trainer->model.method->margins;
	double keep_until =
		now(trainer) - (trainer->cue >= 0 ? margins->before_end : margins->before_start);

	while (trainer->count > trainer->first_of_cue &&
	       trainer->times[trainer->count - 1] > keep_until)
		free(trainer->examples[--trainer->count].features);
	if (trainer->count > trainer->first_of_cue && trainer->cue >= 0)
		trainer->repetitions[trainer->cue]++;
	trainer->rests += trainer->cue == TRAINER_REST;
	trainer->first_of_cue = trainer->count;

	if (cue >= 0)
		trainer->usable_from = now(trainer) + margins->after_start;
	else if (trainer->cue >= 0)
		trainer->usable_from = now(trainer) + margins->after_end;
	trainer->cue = cue;
}

static void start_stream(struct trainer *trainer, const struct stream_format *format)
{
	const struct channel_set *sources = &trainer->extractor->sources;

	for (size_t i = 0; i < sources->count; i++)
		contact_init(&trainer->contacts[i], format, sources->index[i]);
	bridge_clear(&trainer->bridge);
	bridge_init(&trainer->bridge, format->rate, sources);
	trainer->running = false;
	trainer->model.classifier.feature_count = trainer->extractor->feature_count;
	change_cue(trainer, TRAINER_SKIP);
}

int trainer_new(const struct training_request *request, const struct stream_format *format,
		const struct channel_set *channels, struct trainer **ret, struct error *error)
{
	_cleanup_(trainer_freep) struct trainer *trainer = new0(struct trainer, 1);
	struct model *model = &trainer->model;
	const struct front_end_request traces = {
		.format = format,
		.channels = channels,
		.montage = model->montage,
		.eye_channels = model->eye_channels,
	};
	int r;

	if (!TEXT_COPY(model->montage, request->montage ?: "") ||
	    !TEXT_COPY(model->eye_channels, request->eye_channels ?: ""))
		return fail(error, E2BIG,
			    "the montage or the eye channels are too long. Name fewer.");
	model->method = request->method;
	model->rate = format->rate;
	model->channel_count = channels->count;
	for (size_t i = 0; i < channels->count; i++) {
		TEXT_COPY(model->channels[i], format->channels[channels->index[i]].label);
		text_make_printable(model->channels[i]);
	}
	r = extractor_new(model->method, &traces, &trainer->extractor, error);
	if (r < 0)
		return r;
	trainer->fixed = request->fixed;
	trainer->cue = TRAINER_SKIP;
	trainer->spacing = EXAMPLE_SECONDS;
	start_stream(trainer, format);
	*ret = TAKE_PTR(trainer);
	return 0;
}

void trainer_free(struct trainer *trainer)
{
	if (!trainer)
		return;
	for (size_t i = 0; i < trainer->count; i++)
		free(trainer->examples[i].features);
	extractor_free(trainer->extractor);
	bridge_clear(&trainer->bridge);
	free(trainer);
}

int trainer_change_stream(struct trainer *trainer, const struct stream_format *format,
			  struct error *error)
{
	struct extractor *extractor;
	struct channel_set channels;
	int r = model_extractor(&trainer->model, format, &channels, true, &extractor, error);

	if (r < 0)
		return r;
	extractor_free(trainer->extractor);
	trainer->extractor = extractor;
	start_stream(trainer, format);
	return 0;
}

int trainer_label(struct trainer *trainer, const char *name, struct error *error)
{
	struct model *model = &trainer->model;
	size_t count = model->classifier.label_count;
	size_t most = model->method->kind == MODEL_MOTOR ? 2 : MAX_CHOICES;
	char label[LABEL_SIZE];
	bool fits = TEXT_COPY(label, name);

	text_make_printable(label);
	if (!fits || !label[0])
		return fail(error, EINVAL, "the label \"%s\" must have 1 to %d bytes. Rename it.",
			    label, LABEL_SIZE - 1);
	for (size_t i = 0; i < count; i++) {
		if (strcaseeq(model->labels[i], label))
			return i;
	}
	if (count == most)
		return fail(error, E2BIG,
			    "\"%s\" is one label too many for a %s model, which has up to %zu. "
			    "Choose which to learn.",
			    label, model_kind_name(model->method->kind), most);
	TEXT_COPY(model->labels[count], label);
	return model->classifier.label_count++;
}

/* Drops every other example: of rest alone, if that is most of them, as in a day's recording. */
static void thin_examples(struct trainer *trainer)
{
	size_t kept = 0, resting = 0, seen[MAX_CHOICES + 1] = {}, first_of_cue = 0;
	bool rest_only;

	for (size_t i = 0; i < trainer->count; i++)
		resting += trainer->examples[i].label < 0;
	rest_only = resting > trainer->count / 2;
	for (size_t i = 0; i < trainer->count; i++) {
		int label = trainer->examples[i].label;

		if ((label < 0 || !rest_only) && seen[label + 1]++ % 2) {
			free(trainer->examples[i].features);
			continue;
		}
		first_of_cue += i < trainer->first_of_cue;
		trainer->times[kept] = trainer->times[i];
		trainer->examples[kept++] = trainer->examples[i];
	}
	trainer->count = kept;
	trainer->first_of_cue = first_of_cue;
	if (!rest_only)
		trainer->spacing *= 2;
}

static void take_example(struct trainer *trainer)
{
	double *features = new0(double, trainer->extractor->feature_count);

	if (!trainer->model.method->describe(trainer->extractor, features)) {
		free(features);
		return;
	}
	if (trainer->count == MAX_EXAMPLES)
		thin_examples(trainer);
	trainer->times[trainer->count] = now(trainer);
	trainer->examples[trainer->count++] = (struct example){
		.label = trainer->cue,
		.repetition =
			trainer->cue >= 0 ? trainer->repetitions[trainer->cue] : trainer->rests,
		.features = features,
	};
	trainer->due = now(trainer) + trainer->spacing - trainer->extractor->step / 2;
}

static bool has_contact(struct trainer *trainer, const struct frame *frame)
{
	const struct channel_set *sources = &trainer->extractor->sources;
	bool good = true;

	for (size_t i = 0; i < sources->count; i++)
		good &= contact_step(&trainer->contacts[i], frame->values[sources->index[i]],
				     frame->lead_off[sources->index[i]]) == CONTACT_GOOD;
	return good;
}

/* Returns false if the gap is too long. No example ends on a guess. */
static bool cross_gap(struct trainer *trainer, uint32_t lost)
{
	double values[MAX_CHANNELS] = {};

	if (!bridge_cross(&trainer->bridge, lost))
		return false;
	for (; lost > 0; lost--) {
		bridge_guess(&trainer->bridge, lost, values);
		trainer->model.method->add(trainer->extractor, values);
	}
	return true;
}

void trainer_add(struct trainer *trainer, const struct frame *frame, int cue)
{
	const struct method *method = trainer->model.method;
	bool was_running = trainer->running && (!frame->lost || cross_gap(trainer, frame->lost));

	trainer->frames += 1 + (uint64_t)frame->lost;
	if (cue != trainer->cue)
		change_cue(trainer, cue);
	trainer->running = has_contact(trainer, frame);
	if (!trainer->running)
		return;
	if (!was_running) {
		method->restart(trainer->extractor, frame->values);
		bridge_restart(&trainer->bridge);
	}
	bridge_add(&trainer->bridge, frame->values);
	if (method->add(trainer->extractor, frame->values) && cue != TRAINER_SKIP &&
	    now(trainer) >= MAX(trainer->usable_from, trainer->due))
		take_example(trainer);
}

static size_t count_examples(const struct trainer *trainer, int label)
{
	size_t count = 0;

	for (size_t i = 0; i < trainer->count; i++)
		count += trainer->examples[i].label == label;
	return count;
}

static int check_examples(const struct trainer *trainer, struct error *error)
{
	const struct model *model = &trainer->model;
	const struct margins *margins = &model->method->margins;
	size_t labels = model->classifier.label_count;

	if (labels < (model->method->kind == MODEL_MOTOR ? 2 : 1))
		return fail(error, ENODATA,
			    "%s to learn. Mark each effort with an annotation that has a length.",
			    labels ? "there is only one of two labels" : "there are no labels");
	for (size_t i = 0; i < labels; i++) {
		if (count_examples(trainer, i) < LEAST_EXAMPLES)
			return fail(
				error, ENODATA,
				"there is too little usable signal for \"%s\". Hold it for %.0f "
				"seconds or more, and choose no channel that is flat or detached.",
				model->labels[i],
				ceil(margins->after_start + margins->before_end + 1));
	}
	if (model->method->rest_classes && count_examples(trainer, TRAINER_REST) < LEAST_EXAMPLES)
		return fail(error, ENODATA,
			    "there is too little rest. Leave %.0f seconds or more between efforts.",
			    ceil(margins->after_end + margins->before_start + 1));
	return 0;
}

/* The axis runs from the first label to the second: from "left" to "right". */
static void sort_two_labels(struct trainer *trainer)
{
	char(*labels)[LABEL_SIZE] = trainer->model.labels, first[LABEL_SIZE];
	size_t repetitions = trainer->repetitions[0];

	if (strcasecmp(labels[0], labels[1]) < 0)
		return;
	TEXT_COPY(first, labels[0]);
	TEXT_COPY(labels[0], labels[1]);
	TEXT_COPY(labels[1], first);
	trainer->repetitions[0] = trainer->repetitions[1];
	trainer->repetitions[1] = repetitions;
	for (size_t i = 0; i < trainer->count; i++) {
		if (trainer->examples[i].label >= 0)
			trainer->examples[i].label ^= 1;
	}
}

/* A label, or the number of labels for rest. */
static size_t classify(const struct classifier *classifier, size_t classes, const double *features)
{
	double point[MAX_CLASSES], most = -INFINITY;
	size_t best = 0;

	classifier_project(classifier, features, point);
	for (size_t i = 0; i < classes; i++) {
		double score = classifier_score(classifier, point, i);

		if (score > most) {
			most = score;
			best = i;
		}
	}
	return MIN(best, classifier->label_count);
}

/* The commonest class in the repetition that starts at @at. Moves @at past it. */
static size_t judge_repetition(const struct trainer *trainer, size_t classes, size_t *at)
{
	const struct example *first = &trainer->examples[*at];
	size_t votes[MAX_CHOICES + 1] = {}, best = 0;

	for (; *at < trainer->count && trainer->examples[*at].label == first->label &&
	       trainer->examples[*at].repetition == first->repetition;
	     (*at)++) {
		size_t found = classify(&trainer->model.classifier, classes,
					trainer->examples[*at].features);

		if (++votes[found] > votes[best])
			best = found;
	}
	return best;
}

/* Adds to @verdicts, by label asked for and class found, with all rest as one class. */
static void judge_fold(struct trainer *trainer, size_t fold, size_t folds,
		       struct class_means *means, size_t verdicts[MAX_CHOICES][MAX_CHOICES + 1])
{
	_cleanup_(freep) struct example *others = new0(struct example, trainer->count);
	struct model *model = &trainer->model;
	size_t count = 0, labels = model->classifier.label_count, classes;

	for (size_t i = 0; i < trainer->count; i++) {
		if (trainer->examples[i].repetition % folds != fold)
			others[count++] = trainer->examples[i];
	}
	if (!classifier_fit(&model->classifier, model->method, others, count, means))
		return;
	/* Motor trials are judged without rest, so that the caller knows the chance level. */
	classes = model->method->kind == MODEL_MOTOR ? labels : model->classifier.class_count;
	for (size_t at = 0; at < trainer->count;) {
		const struct example *example = &trainer->examples[at];

		if (example->label >= 0 && example->repetition % folds == fold)
			verdicts[example->label][judge_repetition(trainer, classes, &at)]++;
		else
			at++;
	}
}

static void cross_validate(struct trainer *trainer, struct class_means *means,
			   struct training_report *report)
{
	size_t labels = trainer->model.classifier.label_count, folds = FOLDS;
	size_t verdicts[MAX_CHOICES][MAX_CHOICES + 1] = {};

	for (size_t i = 0; i < labels; i++)
		folds = MIN(folds, trainer->repetitions[i]);
	for (size_t fold = 0; folds > 1 && fold < folds; fold++)
		judge_fold(trainer, fold, folds, means, verdicts);

	*report = (struct training_report){};
	for (size_t i = 0; i < labels; i++) {
		struct label_report *label = &report->labels[i];
		size_t most = 0;

		*label = (struct label_report){ trainer->repetitions[i], 0, verdicts[i][i], i };
		for (size_t found = 0; found <= labels; found++) {
			label->judged += verdicts[i][found];
			if (found != i && verdicts[i][found] > most) {
				most = verdicts[i][found];
				label->mistaken_for = found < labels ? (int)found : TRAINER_REST;
			}
		}
		report->judged += label->judged;
		report->right += label->right;
	}
}

int trainer_finish(struct trainer *trainer, const struct model **ret,
		   struct training_report *report, struct error *error)
{
	_cleanup_(freep) struct class_means *means = new0(struct class_means, 1);
	struct model *model = &trainer->model;
	int r;

	change_cue(trainer, TRAINER_SKIP);
	r = check_examples(trainer, error);
	if (r < 0)
		return r;
	if (model->method->kind == MODEL_MOTOR)
		sort_two_labels(trainer);
	cross_validate(trainer, means, report);
	if (!classifier_fit(&model->classifier, model->method, trainer->examples, trainer->count,
			    means))
		return fail(error, EDOM,
			    "the signal is the same whatever the label. Check the electrodes.");
	if (model->method->may_turn && !trainer->fixed)
		armband_find_patterns(&model->ring, &model->classifier, means,
				      model->channel_count);
	*ret = model;
	return 0;
}
