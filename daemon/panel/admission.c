// SPDX-License-Identifier: GPL-2.0-or-later
#include "panel/admission.h"

#include "client/client.h"
#include "panel/lock.h"

int admission_secret(struct panel_secret *secret, struct error *error)
{
	static pthread_mutex_t creation = PTHREAD_MUTEX_INITIALIZER;
	int r;

	LOCK_SCOPE(&creation);
	r = panel_secret_read(secret, error);
	return r == -ENOENT ? panel_secret_create(secret, error) : r;
}

struct panel_settings admission_settings(void)
{
	static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
	static struct panel_settings last_seen;
	_bus_ sd_bus *bus = NULL;
	struct settings settings;
	struct error error;
	bool fresh = client_connect(&bus, &error) >= 0 &&
		     client_get_settings(bus, &settings, &error) >= 0;

	LOCK_SCOPE(&lock);
	if (fresh)
		last_seen = settings.panel;
	return last_seen;
}
