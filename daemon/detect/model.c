// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/alloc.h"
#include "base/text.h"
#include "detect/trained/model-data.h"

#define MODEL_FORMAT "bioinput-model"
#define MODEL_VERSION 1

static size_t read_names(json_object *array, char (*names)[LABEL_SIZE], size_t most)
{
	size_t count = json_length(array);

	if (count > most)
		return 0;
	for (size_t i = 0; i < count; i++) {
		json_object *name = json_object_array_get_idx(array, i);

		if (!json_object_is_type(name, json_type_string) ||
		    !TEXT_COPY(names[i], json_object_get_string(name)))
			return 0;
	}
	return count;
}

int model_parse(const char *name, const char *text, size_t size, struct model **ret,
		struct error *error)
{
	_cleanup_(model_freep) struct model *model = new0(struct model, 1);
	_json_ json_object *root = NULL;
	int r = json_parse(name, text, size, &root, error);

	if (r < 0)
		return r;
	if (!streq(json_text(root, "format") ?: "", MODEL_FORMAT) ||
	    json_number(root, "version", 0) != MODEL_VERSION)
		return fail(error, EINVAL, "%s: not a model. Make one with \"bioinput train\".",
			    name);
	model->rate = json_number(root, "rate", 0);
	model->channel_count = read_names(json_member(root, "channels", json_type_array),
					  model->channels, MODEL_MAX_CHANNELS);
	model->label_count = read_names(json_member(root, "labels", json_type_array), model->labels,
					MAX_CHOICES);
	if (!(model->rate > 0) || !model->channel_count || !model->label_count)
		return fail(error, EINVAL, "%s: the model is damaged. Train it again.", name);
	*ret = TAKE_PTR(model);
	return 0;
}

void model_free(struct model *model)
{
	free(model);
}
