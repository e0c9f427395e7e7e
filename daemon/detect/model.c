// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/alloc.h"
#include "base/json.h"
#include "base/text.h"
#include "detect/trained/model-data.h"
#include "signal/montage.h"

#define MODEL_FORMAT "bioinput-model"
#define MODEL_VERSION 1
#define DIGITS 9
#define MAX_MAGNITUDE 1e30
#define RATE_TOLERANCE 0.025

/* A table of numbers inside a model; @stride is the room that a row has. */
struct table {
	const char *key;
	const void *numbers;
	size_t stride, rows, columns;
};

#define TABLE(key, array, rows, columns) \
	((struct table){ key, array, ARRAY_SIZE((array)[0]), rows, columns })
#define MAX_TABLES 4

/* Lists the tables that this model stores, with their sizes. Returns how many. */
static size_t list_tables(const struct model *model, struct table tables[MAX_TABLES])
{
	const struct classifier *classifier = &model->classifier;
	size_t size = classifier->dimensions, classes = classifier->class_count, count = 0;

	tables[count++] =
		TABLE("projection", classifier->projection, size, classifier->feature_count);
	tables[count++] = TABLE("centres", classifier->centres, classes, size);
	if (classifier->quadratic) {
		tables[count++] = TABLE("shapes", classifier->shapes, classes, size * size);
		tables[count++] = (struct table){ "offsets", classifier->offsets, 0, 1, classes };
	} else if (model->ring.channel_count) {
		tables[count++] = TABLE("ring", model->ring.of, classes, model->ring.channel_count);
	}
	return count;
}

static double *table_row(const struct table *table, size_t row)
{
	return (double *)table->numbers + row * table->stride;
}

static void write_names(json_object *array, const char (*names)[LABEL_SIZE], size_t count)
{
	for (size_t i = 0; i < count; i++)
		json_object_array_add(array, json_object_new_string(names[i]));
}

static void write_table(json_object *array, const struct table *table)
{
	for (size_t row = 0; row < table->rows; row++) {
		json_object *numbers = json_add_array(array, NULL);

		for (size_t i = 0; i < table->columns; i++)
			json_object_array_add(numbers,
					      json_new_number(table_row(table, row)[i], DIGITS));
	}
}

char *model_to_text(const struct model *model)
{
	_json_ json_object *root = json_object_new_object();
	struct table tables[MAX_TABLES];
	size_t table_count = list_tables(model, tables);

	json_set_text(root, "format", MODEL_FORMAT);
	json_set_number(root, "version", MODEL_VERSION);
	json_set_text(root, "kind", model_kind_name(model->method->kind));
	json_set_text(root, "method", model->method->name);
	json_set_number(root, "rate", model->rate);
	write_names(json_add_array(root, "channels"), model->channels, model->channel_count);
	json_set_text(root, "montage", model->montage);
	json_set_text(root, "eye_channels", model->eye_channels);
	write_names(json_add_array(root, "labels"), model->labels, model->classifier.label_count);
	for (size_t i = 0; i < table_count; i++)
		write_table(json_add_array(root, tables[i].key), &tables[i]);
	return xasprintf("%s\n", json_compact(root));
}

static json_object *array_of(json_object *root, const char *key)
{
	return json_member(root, key, json_type_array);
}

static bool read_text(json_object *text, char *to, size_t size)
{
	if (!json_object_is_type(text, json_type_string) ||
	    !text_copy(to, size, json_object_get_string(text)))
		return false;
	text_make_printable(to);
	return true;
}

/* Returns how many, or 0 if they cannot be used. */
static size_t read_names(json_object *array, char (*names)[LABEL_SIZE], size_t most)
{
	size_t count = json_length(array);

	if (count > most)
		return 0;
	for (size_t i = 0; i < count; i++) {
		if (!read_text(json_object_array_get_idx(array, i), names[i], LABEL_SIZE) ||
		    !names[i][0])
			return 0;
	}
	return count;
}

static bool read_table(json_object *array, const struct table *table)
{
	if (json_length(array) != table->rows)
		return false;
	for (size_t row = 0; row < table->rows; row++) {
		json_object *numbers = json_object_array_get_idx(array, row);

		if (json_length(numbers) != table->columns)
			return false;
		for (size_t i = 0; i < table->columns; i++) {
			json_object *number = json_object_array_get_idx(numbers, i);

			table_row(table, row)[i] = json_object_get_double(number);
			if ((!json_object_is_type(number, json_type_double) &&
			     !json_object_is_type(number, json_type_int)) ||
			    !(fabs(table_row(table, row)[i]) < MAX_MAGNITUDE))
				return false;
		}
	}
	return true;
}

/* These two return the key of what is wrong, or NULL. */
static const char *read_description(json_object *root, struct model *model)
{
	size_t labels = read_names(array_of(root, "labels"), model->labels, MAX_CHOICES);

	model->classifier.label_count = labels;
	if (!labels || (model->method->kind == MODEL_MOTOR && labels != 2))
		return "labels";
	model->rate = json_number(root, "rate", 0);
	if (!(model->rate >= model->method->least_rate && model->rate < MAX_MAGNITUDE))
		return "rate";
	model->channel_count =
		read_names(array_of(root, "channels"), model->channels, MAX_CHANNELS);
	if (!model->channel_count)
		return "channels";
	if (!read_text(json_object_object_get(root, "montage"), model->montage,
		       sizeof(model->montage)))
		return "montage";
	if (!read_text(json_object_object_get(root, "eye_channels"), model->eye_channels,
		       sizeof(model->eye_channels)))
		return "eye_channels";
	return NULL;
}

static const char *read_numbers(json_object *root, struct model *model)
{
	struct classifier *classifier = &model->classifier;
	json_object *projection = array_of(root, "projection");
	struct table tables[MAX_TABLES];
	size_t table_count;

	classifier->quadratic = model->method->components > 0;
	classifier->dimensions = json_length(projection);
	if (!classifier->dimensions ||
	    classifier->dimensions > (classifier->quadratic ? MAX_COMPONENTS : MAX_CLASSES))
		return "projection";
	classifier->feature_count = json_length(json_object_array_get_idx(projection, 0));
	if (!classifier->feature_count || classifier->feature_count > MODEL_MAX_FEATURES)
		return "projection";
	classifier->class_count = json_length(array_of(root, "centres"));
	if (classifier->class_count < classifier->label_count + !!model->method->rest_classes ||
	    classifier->class_count > MAX_CLASSES)
		return "centres";
	if (json_object_object_get(root, "ring")) {
		if (!model->method->may_turn || model->channel_count > MODEL_MAX_TRACES)
			return "ring";
		model->ring.channel_count = model->channel_count;
	}

	table_count = list_tables(model, tables);
	for (size_t i = 0; i < table_count; i++) {
		if (!read_table(array_of(root, tables[i].key), &tables[i]))
			return tables[i].key;
	}
	return NULL;
}

static int read_model(json_object *root, struct model *model, struct error *error)
{
	double version = json_number(root, "version", 0);
	const char *wrong = NULL;

	if (!streq(json_text(root, "format") ?: "", MODEL_FORMAT))
		return fail(error, EINVAL, "not a model. Make one with \"bioinput train\".");
	if (version > MODEL_VERSION)
		return fail(error, EINVAL,
			    "the model has version %g, and this program reads version %d. Update "
			    "the program, or train the model again.",
			    version, MODEL_VERSION);
	if (version != MODEL_VERSION)
		wrong = "version";
	else if (!json_text(root, "kind") || !json_text(root, "method"))
		wrong = "method";
	else
		model->method =
			method_find(json_text(root, "kind"), json_text(root, "method"), error);
	if (!wrong && !model->method)
		return -EINVAL;

	wrong = wrong ?: read_description(root, model) ?: read_numbers(root, model);
	if (wrong)
		return fail(error, EINVAL,
			    "the model is damaged: \"%s\" is missing or wrong. Train it again.",
			    wrong);
	return 0;
}

int model_parse(const char *name, const char *text, size_t size, struct model **ret,
		struct error *error)
{
	_cleanup_(model_freep) struct model *model = new0(struct model, 1);
	_json_ json_object *root = NULL;
	int r;

	if (size > MODEL_MAX_BYTES)
		return fail(error, EFBIG, "%s: over %d MiB, so not a model. Choose another file.",
			    name, MODEL_MAX_BYTES >> 20);
	r = json_parse(name, text, size, &root, error);
	if (r < 0)
		return r;
	r = read_model(root, model, error);
	if (r < 0)
		return fail_at(error, r, "%s", name);
	*ret = TAKE_PTR(model);
	return 0;
}

void model_free(struct model *model)
{
	free(model);
}

static int find_trained_channels(const struct model *model, const struct stream_format *format,
				 struct channel_set *channels, struct error *error)
{
	bool in_place = model->channel_count == format->channel_count;

	/* A recording may give two channels the same label. */
	for (size_t i = 0; i < model->channel_count && in_place; i++)
		in_place = strcaseeq(model->channels[i], format->channels[i].label);
	channels->count = 0;
	for (size_t i = 0; i < model->channel_count; i++) {
		int channel =
			in_place ? (int)i : montage_find_electrode(format, model->channels[i]);

		if (channel < 0)
			return fail(error, ENOENT,
				    "the model was trained on a channel \"%s\", and there is none. "
				    "Name its %zu Channels in order, or train it again.",
				    model->channels[i], model->channel_count);
		channel_set_add(channels, channel);
	}
	return 0;
}

int model_extractor(const struct model *model, const struct stream_format *format,
		    struct channel_set *channels, bool find_channels, struct extractor **ret,
		    struct error *error)
{
	_cleanup_(extractor_freep) struct extractor *extractor = NULL;
	const struct front_end_request request = {
		.format = format,
		.channels = channels,
		.montage = model->montage,
		.eye_channels = model->eye_channels,
	};
	int r;

	if (fabs(format->rate / model->rate - 1) > RATE_TOLERANCE)
		return fail(error, EINVAL,
			    "the model was trained at %g samples a second, and the signal has %g. "
			    "Use that rate, or train it again.",
			    model->rate, format->rate);
	r = find_channels ? find_trained_channels(model, format, channels, error) : 0;
	if (r < 0)
		return r;
	if (channels->count != model->channel_count)
		return fail(error, EINVAL,
			    "the model was trained on %zu channels, not %zu. Name that many "
			    "Channels, or train it again.",
			    model->channel_count, channels->count);
	r = extractor_new(model->method, &request, &extractor, error);
	if (r < 0)
		return r;
	if (extractor->feature_count != model->classifier.feature_count)
		return fail(error, EINVAL,
			    "the model does not fit these channels. Train it again.");
	*ret = TAKE_PTR(extractor);
	return 0;
}
