// SPDX-License-Identifier: GPL-2.0-or-later
/* Loads the person's learned words as the daemon does, and exits. */

#include "base/log.h"
#include "content/content.h"

int main(void)
{
	_cleanup_(content_freep) struct content *content = NULL;
	struct settings settings;
	struct error error;

	settings_init(&settings);
	if (settings_set(&settings, "Typing.Dictionary", "none", &error) < 0 ||
	    content_load(&settings, &state_files_on_disk, &content, &error) < 0) {
		log_error("%s", error.message);
		return EXIT_FAILURE;
	}
	return EXIT_SUCCESS;
}
