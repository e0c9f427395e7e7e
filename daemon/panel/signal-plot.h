/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Frames as the page draws them, live or from a file: combined, filtered and thinned out. */

#include "panel/request.h"
#include "signal/stream.h"

struct signal_plot;

/*
 * Takes "montage", "filter", "hum" and "seconds" from @request. Frames before @start seconds only
 * settle the filters.
 */
int signal_plot_new(const struct request *request, const struct stream_format *format, double start,
		    struct signal_plot **ret, struct error *error);
void signal_plot_free(struct signal_plot *plot);
DEFINE_CLEANUP(struct signal_plot *, signal_plot_free)

/* The index of the first frame that is not needed for one screenful. */
uint64_t signal_plot_page_end(const struct signal_plot *plot);
void signal_plot_add(struct signal_plot *plot, const struct frame *frame);

/* These add "format", "points" and "spectrum". The last two hold only what is new. */
void signal_plot_describe(const struct signal_plot *plot, json_object *to);
void signal_plot_take_points(struct signal_plot *plot, json_object *to);
/* Adds nothing until it has averaged @least_windows, of which there are four a second. */
void signal_plot_take_spectrum(struct signal_plot *plot, size_t least_windows, json_object *to);
