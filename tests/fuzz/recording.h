/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

#include "fuzz/fuzz.h"

#include "recording/recording.h"

static inline void read_recording(const char *path, struct recording_options options)
{
	_cleanup_(recording_closep) struct recording *recording = NULL;
	const struct annotation *annotations;
	struct error error;
	struct frame frame;
	size_t count;

	options.quiet = true;
	if (recording_open(path, &options, &recording, &error) < 0)
		return;
	recording_skip_to(recording, 0.01);
	for (int i = 0; i < 2000 && recording_read(recording, &frame, &error) > 0; i++)
		continue;
	recording_progress(recording);
	recording_annotations(recording, &annotations, &count, &error);
}
