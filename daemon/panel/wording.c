// SPDX-License-Identifier: GPL-2.0-or-later
#include "panel/wording.h"

#include "base/format.h"
#include "base/text.h"

/* scripts/extract-messages gives this context to the formats of fail(). */
#define REFUSAL "refusal" CONTEXT_END

static void describe(const struct language *language, json_object *to)
{
	const struct catalogue *catalogue = language_catalogue(language);
	json_object *messages = json_add_object(to, "messages");

	json_set_text(to, "code", language_code(language));
	json_set_text(to, "name", language_name(language));
	for (size_t i = 0; i < catalogue->count; i++)
		json_set_text(messages, catalogue->messages[i].original,
			      catalogue->messages[i].translation);
}

int wording_list_languages(const struct request *request, struct response *response,
			   struct error *error)
{
	json_object *list = json_add_array(response->json, "languages");
	struct languages all;

	languages_list(&all);
	for (size_t i = 0; i < all.count; i++)
		describe(all.items[i], json_add_object(list, NULL));
	return 0;
}

/* The translation of the format that accounts for most of @text, or NULL. */
static const char *find_refusal(const struct catalogue *catalogue, const char *text,
				struct format_values *values)
{
	const char *translation = NULL;
	size_t best = 0;

	for (size_t i = 0; i < catalogue->count; i++) {
		const char *format = text_after(catalogue->messages[i].original, REFUSAL);
		struct format_values found;
		size_t fit = format ? format_match(format, text, &found) : 0;

		if (fit > best) {
			best = fit;
			*values = found;
			translation = catalogue->messages[i].translation;
		}
	}
	return translation;
}

struct error wording_translate_error(const struct language *language, const struct error *error)
{
	/* fail_at() may have put places before the cause. */
	for (const char *cause = error->message; cause;
	     cause = text_after(strstr(cause, ": ") ?: "", ": ")) {
		struct format_values values;
		const char *format = find_refusal(language_catalogue(language), cause, &values);
		struct error translated = {};

		if (format) {
			TEXT_APPEND(translated.message, "%.*s", (int)(cause - error->message),
				    error->message);
			format_fill(translated.message, sizeof(translated.message), format,
				    &values);
			return translated;
		}
	}
	return *error;
}
