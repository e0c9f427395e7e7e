// SPDX-License-Identifier: GPL-2.0-or-later
/* Catalogues, and the matching of an error to its format. */

#include <assert.h>

#include "fuzz/fuzz.h"

#include "base/catalogue.h"
#include "base/format.h"
#include "base/text.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	_cleanup_(catalogue_clear) struct catalogue catalogue = {};
	struct error error = {};

	catalogue_read(fuzz_file(data, size), &catalogue, &error);
	for (size_t i = 0; i < catalogue.count; i++) {
		const struct catalogue_message *message = &catalogue.messages[i];
		struct format_values values;
		char text[200] = "";

		assert(catalogue_find(&catalogue, message->original));
		assert(utf8_is_valid(message->translation));
		/* The sanitizer checks these against the values that the original is given. */
		if (streq(message->original, "%s %d"))
			snprintf(text, sizeof(text), message->translation, "text", 1);
		/* The next translation serves as an error's text. */
		if (!strstr(message->original, CONTEXT_END) &&
		    format_match(message->original,
				 catalogue.messages[(i + 1) % catalogue.count].translation,
				 &values))
			format_fill(text, sizeof(text), message->translation, &values);
	}
	return 0;
}
