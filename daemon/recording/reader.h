/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* What each file format provides to recording.c. */

#include "recording/annotations.h"

struct reader;

/* Their error messages include the file's name. */
struct reader_operations {
	/* Called once the signals are chosen. Optional. */
	void (*start)(struct reader *reader);
	/* Gives the chosen signals in the file's units, or NAN. Returns 1, or 0 at the end. */
	int (*read)(struct reader *reader, double *values, uint64_t *index, struct error *error);
	/* Moves on to a frame at or before @index. Optional. */
	void (*skip)(struct reader *reader, uint64_t index);
	double (*progress)(const struct reader *reader);
	/* Adds all of the file's annotations, without disturbing read(). */
	int (*annotate)(struct reader *reader, struct annotations *list, struct error *error);
	void (*close)(struct reader *reader);
};

/* The first member of each format's own state. */
struct reader {
	const struct reader_operations *operations;
	const char *path;
	const struct recording_options *options;
	struct recording_details details; /* the format's open fills in all but .chosen */
	double rate; /* of the chosen signals */
	bool from_recorder; /* recorder.c wrote the file */
};

void *reader_new(size_t size, const struct reader_operations *operations, const char *path,
		 const struct recording_options *options);
void reader_close(struct reader *reader);
DEFINE_CLEANUP(struct reader *, reader_close)

void reader_warn(const struct reader *reader, const char *format, ...) _printf_(2, 3);

/* Microvolts in one @unit, or 0 if it is no voltage. */
double microvolts_in(const char *unit);
/* Sets unit and gain, and scales the range and step, which were in @unit. */
void signal_set_unit(struct recording_signal *signal, const char *unit);

/* @path and @options must outlive the reader. */
int edf_open(const char *path, const struct recording_options *options, struct reader **ret,
	     struct error *error);
int simulated_open(const char *path, const struct recording_options *options, struct reader **ret,
		   struct error *error);
int rows_open(const char *path, const struct recording_options *options, struct reader **ret,
	      struct error *error);
