// SPDX-License-Identifier: GPL-2.0-or-later
#include "doctor/doctor.h"

#include "base/text.h"
#include "doctor/snapshot.h"
#include "doctor/steps.h"

#define MAX_CHIPS 2

struct examined_chips {
	size_t count;
	struct chip chips[MAX_CHIPS];
	struct snapshot snapshots[MAX_CHIPS];
};

static bool add_chip(struct findings *findings, struct iio_context *context, const char *name,
		     struct examined_chips *examined)
{
	struct chip *chip = &examined->chips[examined->count];
	struct error error;

	if (chip_find(context, name, chip, &error) < 0)
		return step_failed(findings, "Chip ID", "%s", error.message);
	step_ok(findings, "Chip ID", "%s is an %s, with %zu channels.",
		iio_device_get_id(chip->device), chip->name, chip->channel_count);
	if (chip->local && !examine_chip_access(findings, chip))
		return false;
	snapshot_take(&examined->snapshots[examined->count++], chip);
	return true;
}

void doctor_examine_source(struct findings *findings, const struct source_settings *settings,
			   const volatile int *interrupted)
{
	_cleanup_(iio_context_destroyp) struct iio_context *context = NULL;
	const char *names = settings->devices;
	struct examined_chips examined = {};
	struct error error;
	char name[64] = "";
	bool good;

	if (text_after(settings->location, "local:") && !examine_kernel(findings))
		return;
	if (chip_connect(settings->location, &context, &error) < 0) {
		step_failed(findings, "libiio", "%s", error.message);
		return;
	}
	examine_library(findings, context);

	text_next_item(&names, name, sizeof(name));
	do {
		good = add_chip(findings, context, name, &examined) &&
		       examine_converter(findings, &examined.chips[examined.count - 1], settings) &&
		       !*interrupted;
	} while (good && examined.count < MAX_CHIPS && text_next_item(&names, name, sizeof(name)));
	if (good)
		examine_electrodes(findings, settings);

	while (examined.count--) {
		if (snapshot_restore(&examined.snapshots[examined.count],
				     &examined.chips[examined.count], &error) < 0 &&
		    good)
			step_warning(findings, "Settings", "%s", error.message);
	}
}
