// SPDX-License-Identifier: GPL-2.0-or-later
#include "fuzz/fuzz.h"

#include "base/text.h"
#include "config/files.h"
#include "detect/detectors.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	_cleanup_(assignments_clear) struct assignments list = {}, again = {};
	_cleanup_(freep) char *saved = NULL;
	struct settings settings;
	struct error error;

	if (settings_read_file(fuzz_file(data, size), &list, &error) < 0)
		return 0;

	/* Whatever is accepted must come back the same from a saved file. */
	saved = settings_to_text(&list);
	if (settings_read_file(fuzz_file((uint8_t *)saved, strlen(saved)), &again, &error) < 0)
		abort();
	settings_init(&settings);
	for (size_t i = 0; i < list.count; i++) {
		if (!streq(assignments_get(&again, list.items[i].name), list.items[i].value))
			abort();
		settings_set(&settings, list.items[i].name, list.items[i].value, &error);
	}
	detectors_check(settings.inputs, &error);
	return 0;
}
