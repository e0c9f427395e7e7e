// SPDX-License-Identifier: GPL-2.0-or-later
#include "doctor/snapshot.h"

static const char *const attributes[SNAPSHOT_ATTRIBUTES] = { "scale", "source", "lead_off_en",
							     "rld_en" };

void snapshot_take(struct snapshot *snapshot, const struct chip *chip)
{
	*snapshot = (struct snapshot){};
	iio_device_attr_read(chip->device, "sampling_frequency", snapshot->rate,
			     sizeof(snapshot->rate));
	for (size_t channel = 0; channel < chip->channel_count; channel++) {
		for (size_t i = 0; i < SNAPSHOT_ATTRIBUTES; i++) {
			if (iio_channel_find_attr(chip->voltages[channel], attributes[i]))
				iio_channel_attr_read(chip->voltages[channel], attributes[i],
						      snapshot->channels[channel][i],
						      sizeof(snapshot->channels[channel][i]));
		}
	}
}

int snapshot_restore(const struct snapshot *snapshot, const struct chip *chip, struct error *error)
{
	int r = iio_device_attr_write(chip->device, "sampling_frequency", snapshot->rate);

	if (r < 0)
		return chip_fail(chip, r, "set the rate", error);
	for (size_t channel = 0; channel < chip->channel_count; channel++) {
		for (size_t i = 0; r >= 0 && i < SNAPSHOT_ATTRIBUTES; i++)
			r = chip_set_attribute(chip, channel, attributes[i],
					       snapshot->channels[channel][i], error);
	}
	return r;
}
