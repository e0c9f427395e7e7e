// SPDX-License-Identifier: GPL-2.0-or-later
/* A recording or the generator, at the pace of the clock. */

#include "base/alloc.h"
#include "base/clock.h"
#include "recording/recording.h"
#include "source/source.h"

#define BLOCK_SECONDS 0.02
/* Long, since a recording's frames do not go stale as a person's do. */
#define TIMEOUT_SECONDS 30

struct playback {
	struct source source;
	struct recording *recording;
	double period; /* real seconds between frames */
	double due; /* when the last frame read was due */
	double block_end; /* frames due up to then are given without sleeping */
};

static int playback_read(struct source *source, struct frame *frame, struct error *error)
{
	struct playback *playback = container_of(source, struct playback, source);
	int r = recording_read(playback->recording, frame, error);

	if (r == 0)
		return fail(error, ENODATA, "the recording has ended. Reload to play it again.");
	if (r < 0)
		return r;

	playback->due += (1.0 + frame->lost) * playback->period;
	if (playback->due > playback->block_end) {
		struct timespec until;

		/* A pipe may have kept us waiting; make up for no more than a second. */
		playback->due = MAX(playback->due, clock_seconds() - 1);
		playback->block_end = playback->due + BLOCK_SECONDS;
		until = timespec_from_seconds(playback->block_end);
		clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL);
	}
	return 0;
}

static bool playback_has_frame(const struct source *source)
{
	const struct playback *playback = container_of(source, struct playback, source);

	return playback->due + playback->period <= playback->block_end;
}

static void playback_close(struct source *source)
{
	struct playback *playback = container_of(source, struct playback, source);

	recording_close(playback->recording);
	free(playback);
}

static const struct source_operations operations = {
	.read = playback_read,
	.has_frame = playback_has_frame,
	.close = playback_close,
};

int playback_source_open(const char *path, double speed, struct source **ret, struct error *error)
{
	struct recording *recording;
	struct playback *playback;
	int r = recording_open(path, &(struct recording_options){}, &recording, error);

	if (r < 0)
		return r;
	playback = new0(struct playback, 1);
	playback->recording = recording;
	playback->period = 1 / (speed * recording_format(recording)->rate);
	playback->due = clock_seconds();
	playback->source.operations = &operations;
	playback->source.description.format = *recording_format(recording);
	playback->source.description.timeout = TIMEOUT_SECONDS;
	playback->source.description.reports_faults = true;
	*ret = &playback->source;
	return 0;
}
