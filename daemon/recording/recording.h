/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Reads a recording of any supported kind, frame by frame, in memory that does not grow with its
 * length. A path that starts with "generator:" gives simulated signals with their true events as
 * annotations; a NULL path is "generator:", and "-" is standard input. What is odd about a file
 * that can still be read is logged as a warning.
 */

#include "signal/stream.h"

#define GENERATOR_PREFIX "generator:"
#define RECORDING_MAX_SIGNALS 1024
#define RECORDING_MAX_RATE 1e6

/* Zeroes and NULLs leave the choice to the file. */
struct recording_options {
	const char *channels; /* to read, by label or number; by default all that are voltages */
	double rate;
	const char *unit;
	bool quiet; /* no warnings, as when opening a file again */
};

enum annotation_kind {
	ANNOTATION_MARK, /* by a person, or by another program */
	ANNOTATION_DETECTION,
	ANNOTATION_LEAD_OFF,
	ANNOTATION_LEAD_ON,
	ANNOTATION_GAP,
};

struct annotation {
	double start, duration; /* seconds */
	const char *text;
	enum annotation_kind kind;
};

/* A signal in the file, chosen or not. */
struct recording_signal {
	struct channel_format format; /* an empty unit is unknown */
	double rate;
	double gain; /* from the file's unit to the format's */
	bool auxiliary; /* a counter, a clock or the like: read only when named */
};

struct recording_details {
	const char *kind; /* "EDF+", "OpenBCI text", ... */
	char person[81];
	char started[20]; /* "2026-01-31 09:30:00", or empty */
	double seconds; /* negative if unknown until all is read; INFINITY if endless */
	bool is_pipe; /* it can be read only once */
	size_t signal_count;
	struct recording_signal *signals;
	struct channel_set chosen; /* positions in @signals */
};

struct recording;

/* @options may be NULL. */
int recording_open(const char *path, const struct recording_options *options,
		   struct recording **ret, struct error *error);
void recording_close(struct recording *recording);
DEFINE_CLEANUP(struct recording *, recording_close)

/* The chosen channels, at the highest of their rates; a slower one repeats its samples. */
const struct stream_format *recording_format(const struct recording *recording);
const struct recording_details *recording_details(const struct recording *recording);
/* Returns 1, or 0 at the end. Gaps and detached leads that the recorder annotated are restored. */
int recording_read(struct recording *recording, struct frame *frame, struct error *error);
/* Passes over the frames before @seconds; in EDF and BDF, without reading them. Forward only. */
void recording_skip_to(struct recording *recording, double seconds);
/* From 0 to 1, or negative where the length is unknown. */
double recording_progress(const struct recording *recording);

/*
 * All the marks, by start time. The recording owns them. A pipe gives only those read so far,
 * which are valid until the next call.
 */
int recording_annotations(struct recording *recording, const struct annotation **ret, size_t *count,
			  struct error *error);
/* The same, with the recorder's own annotations: detections, detached leads and gaps. */
int recording_all_annotations(struct recording *recording, const struct annotation **ret,
			      size_t *count, struct error *error);
