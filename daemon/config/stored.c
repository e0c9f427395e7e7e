// SPDX-License-Identifier: GPL-2.0-or-later
#include "config/stored.h"

#include "base/alloc.h"
#include "base/paths.h"
#include "config/files.h"

static int read_state_file(const char *name, struct assignments *list, struct error *error)
{
	_cleanup_(freep) char *path = xasprintf("%s/%s", state_directory(), name);

	return access(path, R_OK) == 0 ? settings_read_file(path, list, error) : 0;
}

int stored_settings_read(struct settings *settings, struct error *error)
{
	_cleanup_(assignments_clear) struct assignments files = {}, tuned = {}, unit = {};
	const struct assignments *const layers[] = { &files, &tuned, &unit, NULL };
	int r = settings_read_configuration(&files, error);

	if (r >= 0)
		r = read_state_file(TUNED_FILE, &tuned, error);
	if (r >= 0)
		r = read_state_file(LAST_GOOD_UNIT_FILE, &unit, error);
	return r < 0 ? r : assignments_resolve(layers, settings, error);
}
