/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* One ADS129x through libiio, on this project's driver or on mainline's. */

#include <iio.h>

#include "base/error.h"

#define CHIP_CHANNELS 8
#define CHIP_FULL_SCALE_CODE ((1 << 23) - 1)

DEFINE_CLEANUP(struct iio_context *, iio_context_destroy)

/* Where one 32-bit element lies in a scan. */
struct scan_word {
	size_t offset;
	const struct iio_data_format *format;
};

/* The context owns the device and its channels. */
struct chip {
	struct iio_device *device;
	const char *name;
	bool local;
	size_t channel_count;
	struct iio_channel *voltages[CHIP_CHANNELS];
	/* NULL on mainline's driver. */
	struct iio_channel *counter, *status, *timestamp;

	/* From chip_start() on. */
	double rate, step_uv[CHIP_CHANNELS];
	struct iio_buffer *buffer;
	struct scan_word voltage_words[CHIP_CHANNELS], counter_word, status_word;
	size_t timestamp_offset, scan_size;
	const char *next, *end;
	uint32_t scans_read;
};

struct chip_setup {
	int rate, gain;
	/* Masks of channels. Those without electrodes are shorted. */
	unsigned int electrodes, lead_off, right_leg_drive;
};

struct scan {
	int32_t codes[CHIP_CHANNELS];
	unsigned int lead_off; /* a mask of channels */
	uint32_t counter; /* of conversions; of scans, where the driver has no counter */
	int64_t time_ns; /* monotonic; 0 where the driver has no timestamp */
};

int chip_connect(const char *uri, struct iio_context **ret, struct error *error);
/* @name is an id, a label or a name; an empty one takes the first ADS129x. */
int chip_find(struct iio_context *context, const char *name, struct chip *chip,
	      struct error *error);

/* Sets what the driver offers. -EINVAL means that the chip cannot do what @setup asks. */
int chip_configure(struct chip *chip, const struct chip_setup *setup, struct error *error);
/* Sets one attribute of a voltage channel, if the driver has it. */
int chip_set_attribute(const struct chip *chip, size_t channel, const char *name, const char *value,
		       struct error *error);

/* Starts streaming, in reads of @block scans. Leaves another reader's stream alone. */
int chip_start(struct chip *chip, size_t block, struct error *error);
void chip_stop(struct chip *chip);
/* Blocks, up to the context's timeout. */
int chip_read(struct chip *chip, struct scan *scan, struct error *error);
/* Whether chip_read() would return at once. */
bool chip_has_scan(const struct chip *chip);

/* Explains a libiio failure, a negative errno, and returns it. */
int chip_fail(const struct chip *chip, int result, const char *verb, struct error *error);
