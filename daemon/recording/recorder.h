/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Writes a live stream as BDF+, with detections, detached leads, gaps and marks as annotations.
 * After a kill, a power cut or a full disk, all but the last two seconds can be read. It waits
 * for the disk, so it belongs in a client of the daemon, never in the daemon.
 */

#include "detect/controls.h"
#include "signal/stream.h"

#define RECORDER_MAX_GAP_SECONDS 600
#define RECORDER_MARK_SIZE 80 /* longer texts are cut */

struct recorder_options {
	const char *person; /* or NULL */
	const char *started; /* "2026-01-31 09:30:00"; empty if unknown, NULL for now */
	bool inner_signals; /* adds each control's state, effort and lines as channels */
};

struct recorder;

/* Never overwrites: fails with -EEXIST. @controls and @options may be NULL. */
int recorder_open(const char *path, const struct stream_format *format,
		  const struct controls *controls, const struct recorder_options *options,
		  struct recorder **ret, struct error *error);
/* Writes what is still in memory. Afterwards only recorder_close() may be called. */
int recorder_finish(struct recorder *recorder, struct error *error);
/* Finishes first, if need be. A file that never got a frame is removed. */
void recorder_close(struct recorder *recorder);
DEFINE_CLEANUP(struct recorder *, recorder_close)

/*
 * @controls are the same set as at the start. Lost frames are filled with the last values and
 * annotated; a gap longer than the limit is refused. After any failure, close the recorder.
 */
int recorder_add(struct recorder *recorder, const struct frame *frame,
		 const struct controls *controls, struct error *error);
/* @start counts as recorder_seconds() does, and may lie in the past. */
int recorder_mark(struct recorder *recorder, double start, double duration, const char *text,
		  struct error *error);
/* How long the recording is so far. */
double recorder_seconds(const struct recorder *recorder);
