/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

#include "cli/command.h"
#include "recording/recording.h"

/* Rows that fill a struct recording_options, for every subcommand that reads recordings. */
/* clang-format off */
#define RECORDING_OPTIONS(options)                                                    \
	{ "channels", "A,B", "Channels to read, by label or number",                  \
	  .text = &(options).channels },                                              \
	{ "rate", "HZ", "Sample rate of a text file that does not state it",          \
	  .number = &(options).rate },                                                \
	{ "unit", "UNIT", "uV, mV or V, for a file that does not state it",           \
	  .text = &(options).unit }
/* clang-format on */

#define MONTAGE_HELP "average, bipolar, longitudinal, transverse, or C3-F3,..."

#define PROGRESS_FRAMES 4096

/* For each frame that is read. */
static inline void show_reading_progress(const struct recording *recording,
					 const struct frame *frame)
{
	if (frame->index % PROGRESS_FRAMES == 0)
		command_progress(recording_progress(recording));
}
