/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Writes BDF+ a second at a time, leaving a valid file after each. EDFlib's writer holds the
 * record count and the annotations back until it is closed, so a kill would lose the file.
 */

#include "signal/stream.h"

#define BDF_LABEL_SIZE 17
#define BDF_DEFAULT_FULL_SCALE 400000 /* microvolts, for a channel of unknown range */

struct bdf_writer;

/* Never overwrites. @person and @started are as in struct recorder_options. */
int bdf_writer_open(const char *path, double rate, const struct channel_format *channels,
		    size_t channel_count, const char *person, const char *started,
		    struct bdf_writer **ret, struct error *error);
/* Waits for the disk. */
int bdf_writer_sync(struct bdf_writer *writer, struct error *error);
/* A record that is not full is lost. A file with no record is removed. */
void bdf_writer_close(struct bdf_writer *writer);

int bdf_writer_add(struct bdf_writer *writer, const double *values, struct error *error);
/* How many more frames will fill the current record. */
size_t bdf_writer_frames_to_go(const struct bdf_writer *writer);
size_t bdf_writer_record_frames(const struct bdf_writer *writer);

/* Queues an annotation for the next record with room, or returns false. Times are in frames. */
bool bdf_writer_annotate(struct bdf_writer *writer, double start, double length, const char *text);
/* How many records the queued annotations are sure to fit in. */
size_t bdf_writer_backlog(const struct bdf_writer *writer);
bool bdf_writer_queue_is_half_full(const struct bdf_writer *writer);

/* A label as the header holds it: ASCII, and short. */
void bdf_label(const char *label, char to[BDF_LABEL_SIZE]);

/* Makes an EDF or BDF file's length and its header agree, as EDFlib demands. */
int edf_repair(const char *path, double *seconds, struct error *error);
