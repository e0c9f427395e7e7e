// SPDX-License-Identifier: GPL-2.0-or-later
#include "panel/boards.h"

#include "base/alloc.h"
#include "base/text.h"

#define OWN_SETTING "Boards.Own"
/* So that an import never takes the place of the phrases or the keyboard. */
#define OWN_PREFIX "own-"

static int name_phrases(const struct request *request, const struct language *language, char **name,
			struct error *error)
{
	struct settings settings;
	int r = client_get_settings(request->bus, &settings, error);

	if (r < 0)
		return r;
	if (!is_plain_name(settings.control.boards.phrases) ||
	    strchr(settings.control.boards.phrases, '.'))
		return fail(error, EPERM,
			    "Boards.Phrases names a file of its own. Edit that, or unset it.");
	*name = xasprintf("%s-%s.obf", settings.control.boards.phrases, language_code(language));
	return 0;
}

static int fetch_phrases(const struct request *request, const struct language *language,
			 struct response *response, struct error *error)
{
	_message_ sd_bus_message *reply = NULL;
	_cleanup_(freep) char *name = NULL;
	const void *data = "";
	size_t size = 0;
	int r = name_phrases(request, language, &name, error);

	if (r >= 0)
		r = client_call(request->bus, "Fetch", &reply, error, "ss", "boards", name);
	if (r < 0)
		return r;
	sd_bus_message_read_array(reply, 'y', &data, &size);
	json_object_put(TAKE_PTR(response->json));
	return json_parse(name, data, size, &response->json, error);
}

/* A language with no phrases of its own starts from the English ones, as the person's board does.
 */
int boards_fetch_phrases(const struct request *request, struct response *response,
			 struct error *error)
{
	const struct language *language = request_language(request);
	struct error unused;
	int r = fetch_phrases(request, language, response, error);

	if (r == -EINVAL && language != LANGUAGE_ENGLISH &&
	    fetch_phrases(request, LANGUAGE_ENGLISH, response, &unused) >= 0)
		return 0;
	return r;
}

int boards_store_phrases(const struct request *request, struct response *response,
			 struct error *error)
{
	_cleanup_(freep) char *name = NULL;
	int r = name_phrases(request, request_language(request), &name, error);

	if (r < 0)
		return r;
	return client_store(request->bus, "boards", name, request->body, request->body_size, error);
}

int boards_name_own(const struct request *request, struct response *response, struct error *error)
{
	struct settings settings;
	const char *name = settings.control.boards.own;
	int r = client_get_settings(request->bus, &settings, error);

	if (r >= 0)
		json_set_text(response->json, "name", text_after(name, OWN_PREFIX) ?: name);
	return r;
}

int boards_import_own(const struct request *request, struct response *response, struct error *error)
{
	const char *given = request_text(request, "name");
	_cleanup_(freep) char *name = xasprintf(OWN_PREFIX "%s", given);
	_cleanup_(freep) char *change = xasprintf(OWN_SETTING "=%s", name);
	int r;

	if (!is_plain_name(name) || !(text_ends_with(name, ".obf") || text_ends_with(name, ".obz")))
		return fail(
			error, EINVAL,
			"A board's name has letters, digits and dashes, and ends in .obf or .obz.");
	r = client_store(request->bus, "boards", name, request->body, request->body_size, error);
	return r < 0 ? r : client_change(request->bus, (const char *[]){ change, NULL }, error);
}

int boards_remove_own(const struct request *request, struct response *response, struct error *error)
{
	return client_change(request->bus, (const char *[]){ OWN_SETTING "=", NULL }, error);
}
