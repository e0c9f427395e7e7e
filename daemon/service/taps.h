/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* The daemon's side of client/tap.h. It never waits for a reader. */

#include "detect/controls.h"
#include "signal/stream.h"

struct taps;

struct taps *taps_new(void);
void taps_free(struct taps *taps);

/* Returns the client's end. @controls must last until taps_close_all(). */
int taps_open(struct taps *taps, const struct stream_format *format,
	      const struct controls *controls, struct error *error);
void taps_close_all(struct taps *taps);

void taps_add(struct taps *taps, const struct frame *frame);
void taps_flush(struct taps *taps);
