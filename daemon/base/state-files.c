// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/state-files.h"

#include "base/alloc.h"
#include "base/paths.h"

const struct state_files state_files_on_disk;

int state_file_open(const struct state_files *files, const char *name, size_t max_bytes,
		    struct text_file **ret, struct error *error)
{
	_cleanup_(freep) char *path = xasprintf("%s/%s", state_directory(), name);
	const char *text = files->unsaved ? files->unsaved(files, name) : NULL;

	if (!text)
		return text_file_open(path, max_bytes, ret, error);
	*ret = text_file_from_memory(path, text);
	return 0;
}
