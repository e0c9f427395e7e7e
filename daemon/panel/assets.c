// SPDX-License-Identifier: GPL-2.0-or-later
#include "panel/assets.h"

#include "base/alloc.h"
#include "base/paths.h"
#include "base/text.h"

#define DYGRAPHS_DIRECTORY "/usr/share/javascript/dygraphs"

static const struct {
	const char *suffix, *type;
} types[] = {
	{ ".html", "text/html; charset=utf-8" },
	{ ".js", "text/javascript; charset=utf-8" },
	{ ".css", "text/css; charset=utf-8" },
	{ ".svg", "image/svg+xml" },
};

static char *find_asset(const char *name)
{
	char *installed;

	if (text_after(name, "dygraph."))
		return xasprintf(DYGRAPHS_DIRECTORY "/%s", name);

	installed = xasprintf("%s/panel/%s", data_directory(), name);
	if (access(installed, F_OK) == 0)
		return installed;
	free(installed);
	return xasprintf("%s/../panel/web/%s", data_directory(), name);
}

int assets_get(const struct request *request, struct response *response, struct error *error)
{
	const char *name = request->resource[0] ? request->resource : "index.html";

	for (size_t i = 0; i < ARRAY_SIZE(types) && is_plain_name(name); i++) {
		if (text_ends_with(name, types[i].suffix)) {
			_cleanup_(freep) char *path = find_asset(name);

			if (response_send_file(response, path, types[i].type, error) == 0)
				return 0;
		}
	}
	return fail(error, ENOENT, "The panel has no such page.");
}
