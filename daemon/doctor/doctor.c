// SPDX-License-Identifier: GPL-2.0-or-later
#include "doctor/doctor.h"

#include "base/text.h"
#include "doctor/snapshot.h"
#include "doctor/steps.h"

#define MAX_CHIPS 2

struct patients {
	size_t count;
	struct chip chips[MAX_CHIPS];
	struct snapshot snapshots[MAX_CHIPS];
};

static bool admit(struct findings *findings, struct iio_context *context, const char *name,
		  struct patients *patients)
{
	struct chip *chip = &patients->chips[patients->count];
	struct error error;

	if (chip_find(context, name, chip, &error) < 0)
		return step_failed(findings, "Chip ID", "%s", error.message);
	step_ok(findings, "Chip ID", "%s is an %s, with %zu channels.",
		iio_device_get_id(chip->device), chip->name, chip->channel_count);
	if (chip->local && !examine_chip_access(findings, chip))
		return false;
	snapshot_take(&patients->snapshots[patients->count++], chip);
	return true;
}

void doctor_examine_source(struct findings *findings, const struct source_settings *settings,
			   const volatile int *interrupted)
{
	_cleanup_(iio_context_destroyp) struct iio_context *context = NULL;
	const char *names = settings->devices;
	struct patients patients = {};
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
		good = admit(findings, context, name, &patients) &&
		       examine_converter(findings, &patients.chips[patients.count - 1], settings) &&
		       !*interrupted;
	} while (good && patients.count < MAX_CHIPS && text_next_item(&names, name, sizeof(name)));
	if (good)
		examine_electrodes(findings, settings);

	while (patients.count--) {
		if (snapshot_restore(&patients.snapshots[patients.count],
				     &patients.chips[patients.count], &error) < 0 &&
		    good)
			step_warning(findings, "Settings", "%s", error.message);
	}
}
