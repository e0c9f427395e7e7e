// SPDX-License-Identifier: GPL-2.0-or-later
#include "content/model-file.h"

#include "base/file.h"

int model_load(const char *path, struct model **ret, struct error *error)
{
	_cleanup_(freep) char *text = NULL;
	size_t size;
	int r = file_read(path, MODEL_MAX_BYTES, &text, &size, error);

	return r < 0 ? r : model_parse(path, text, size, ret, error);
}
