/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Writes a stream as tab-separated text, for other programs and for the text reader. */

#include "recording/inner-signals.h"

/* With @controls, their inner signals follow the channels. */
void text_write_header(FILE *to, const struct stream_format *format,
		       const struct controls *controls);
/* A detached lead gives NaN. Lost frames show as a step in the time. */
void text_write_frame(FILE *to, const struct stream_format *format, const struct frame *frame,
		      const struct controls *controls);
