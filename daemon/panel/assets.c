// SPDX-License-Identifier: GPL-2.0-or-later
#include "panel/assets.h"

#include "base/alloc.h"
#include "base/file.h"
#include "base/paths.h"
#include "base/text.h"

#define DYGRAPHS_DIRECTORY "/usr/share/javascript/dygraphs"
#define FRONT_PAGE "index.html"
#define FRONT_PAGE_MAX_BYTES (64 * 1024)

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

/* With no JavaScript the page can translate nothing, so it says so in each language. */
static int send_front_page(struct response *response, const char *path, const char *type,
			   struct error *error)
{
	const char *english = N_("The panel needs JavaScript."), *end;
	_cleanup_(freep) char *page = NULL, *whole = NULL;
	char others[4096] = "";
	struct languages all;
	size_t size;
	int r = file_read(path, FRONT_PAGE_MAX_BYTES, &page, &size, error);

	if (r < 0)
		return r;
	languages_list(&all);
	for (size_t i = 0; i < all.count; i++) {
		const char *text = catalogue_find(language_catalogue(all.items[i]), english);
		char tag[LANGUAGE_CODE_SIZE], span[256];

		language_tag(all.items[i], tag);
		/* Neither a translation nor a cut may change the markup. */
		if (text && !strpbrk(text, "<&") &&
		    snprintf(span, sizeof(span), " <span lang=\"%s\">%s</span>", tag, text) <
			    (int)MIN(sizeof(span), sizeof(others) - strlen(others)))
			TEXT_APPEND(others, "%s", span);
	}
	end = strstr(page, "</noscript>") ?: page + size;
	whole = xasprintf("%.*s%s%s", (int)(end - page), page, others, end);
	return response_send_bytes(response, whole, strlen(whole), type, error);
}

int assets_get(const struct request *request, struct response *response, struct error *error)
{
	const char *name = request->resource[0] ? request->resource : FRONT_PAGE;

	for (size_t i = 0; i < ARRAY_SIZE(types) && is_plain_name(name); i++) {
		if (text_ends_with(name, types[i].suffix)) {
			_cleanup_(freep) char *path = find_asset(name);
			int r = streq(name, FRONT_PAGE) ?
					send_front_page(response, path, types[i].type, error) :
					response_send_file(response, path, types[i].type, error);

			if (r == 0)
				return 0;
		}
	}
	return fail(error, ENOENT, "The panel has no such page.");
}
