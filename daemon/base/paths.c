// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/paths.h"

#include <libgen.h>
#include <limits.h>

#include "base/alloc.h"
#include "base/text.h"
#include "build-config.h"

const char *config_directory(void)
{
	return getenv("CONFIGURATION_DIRECTORY") ?: "/etc/bioinput";
}

const char *state_directory(void)
{
	return getenv("STATE_DIRECTORY") ?: "/var/lib/bioinput";
}

const char *data_directory(void)
{
	static char found[PATH_MAX];
	char program[PATH_MAX] = "";
	const char *chosen = getenv("BIOINPUT_DATA");

	if (chosen)
		return chosen;
	if (!found[0]) {
		if (readlink("/proc/self/exe", program, sizeof(program) - 1) > 0)
			TEXT_APPEND(found, "%s/../daemon/data", dirname(program));
		if (access(found, F_OK) < 0)
			TEXT_COPY(found, DATADIR);
	}
	return found;
}

static _Atomic bool only_shipped;

void find_only_shipped_files(bool only)
{
	only_shipped = only;
}

char *find_named_file(const char *folder, const char *name, const char *suffix)
{
	const char *directories[] = { state_directory(), config_directory(), data_directory() };

	if (strchr(name, '/'))
		return xstrdup(name);
	if (text_ends_with(name, suffix))
		suffix = "";
	for (size_t i = only_shipped ? 2 : 0; i < ARRAY_SIZE(directories); i++) {
		char *path = xasprintf("%s/%s/%s%s", directories[i], folder, name, suffix);

		if (access(path, F_OK) == 0)
			return path;
		free(path);
	}
	return NULL;
}
