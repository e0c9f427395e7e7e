/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Frames as they happen: from one or two chips, or from a recording played in real time. */

#include "config/settings.h"
#include "signal/stream.h"

struct source;

struct source_operations {
	/* Blocks. -ENODATA means that a recording has ended. */
	int (*read)(struct source *source, struct frame *frame, struct error *error);
	/* Whether read would return at once. */
	bool (*has_frame)(const struct source *source);
	/* From another thread: makes read fail. May be NULL. */
	void (*cancel)(struct source *source);
	void (*close)(struct source *source);
};

struct source_description {
	struct stream_format format;
	/* Seconds. A longer silence means that the source has stopped; an older frame is stale. */
	double timeout;
	/* False where the driver reports neither lost frames nor detached leads. */
	bool reports_faults;
};

struct source {
	const struct source_operations *operations;
	struct source_description description;
};

/* -EINVAL means that the settings are at fault, so that trying again will not help. */
int source_open(const struct source_settings *settings, struct source **ret, struct error *error);

/* Gives the channels the names in a comma-separated list. */
int source_set_labels(struct stream_format *format, const char *labels, struct error *error);

int iio_source_open(const struct source_settings *settings, struct source **ret,
		    struct error *error);
int playback_source_open(const char *path, double speed, struct source **ret, struct error *error);
