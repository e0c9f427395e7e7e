// SPDX-License-Identifier: GPL-2.0-or-later
#include "calibration/remote.h"

#include "base/clock.h"
#include "calibration/profiles.h"

/* Short, so that the person soon has control again if the front end hangs. */
#define MUTE_SECONDS 10u
#define RENEW_SECONDS 3

int calibration_mute(sd_bus *bus, double *renew_at, struct error *error)
{
	int r;

	if (clock_seconds() < *renew_at)
		return 0;
	*renew_at = clock_seconds() + RENEW_SECONDS;
	r = client_call(bus, "MuteTethered", NULL, error, "u", MUTE_SECONDS);
	return MIN(r, 0);
}

void calibration_unmute(sd_bus *bus)
{
	struct error unused;

	/* If this fails, the mute still runs out. */
	client_call(bus, "Mute", NULL, &unused, "u", 0u);
}

int calibration_apply(sd_bus *bus, const struct calibration_result *result, struct error *error)
{
	int r = 0;

	if (result->model)
		r = client_store(bus, "models", result->model_name, result->model,
				 strlen(result->model), error);
	if (r >= 0 && result->changes.count > 0)
		r = client_change(bus, (const char *const *)result->changes.items, error);
	return r;
}

int calibration_choose_profile(sd_bus *bus, const char *name, struct error *error)
{
	_cleanup_(changes_clear) struct changes changes = {};
	struct settings now;
	int r = client_get_settings(bus, &now, error);

	if (r >= 0)
		r = profile_changes(name, &now, &changes, error);
	return r < 0 ? r : client_change(bus, (const char *const *)changes.items, error);
}

int calibration_preview_profile(sd_bus *bus, const char *name, const struct settings *now,
				struct settings *then, struct error *error)
{
	_cleanup_(changes_clear) struct changes changes = {};
	int r = profile_changes(name, now, &changes, error);

	return r < 0 ? r : client_preview(bus, (const char *const *)changes.items, then, error);
}
