/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Frames as the page draws them, live or from a file: combined, filtered and thinned out. */

#include "panel/request.h"
#include "signal/stream.h"

struct viewer;

/*
 * Takes "montage", "filter", "hum" and "seconds" from @request. Frames before @start seconds only
 * settle the filters.
 */
int viewer_new(const struct request *request, const struct stream_format *format, double start,
	       struct viewer **ret, struct error *error);
void viewer_free(struct viewer *viewer);
DEFINE_CLEANUP(struct viewer *, viewer_free)

/* The index of the first frame that is not needed for one screenful. */
uint64_t viewer_page_end(const struct viewer *viewer);
void viewer_add(struct viewer *viewer, const struct frame *frame);

/* These add "format", "points" and "spectrum". The last two hold only what is new. */
void viewer_describe(const struct viewer *viewer, json_object *to);
void viewer_take_points(struct viewer *viewer, json_object *to);
/* Adds nothing until it has averaged @least_windows, of which there are four a second. */
void viewer_take_spectrum(struct viewer *viewer, size_t least_windows, json_object *to);
