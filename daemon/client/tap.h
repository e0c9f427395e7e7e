/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* A copy of the daemon's live stream. A slow reader loses frames, and never holds the daemon up. */

#include "client/client.h"
#include "detect/controls.h"
#include "signal/stream.h"

struct tap;

int tap_open(sd_bus *bus, struct tap **ret, struct error *error);
void tap_close(struct tap *tap);
DEFINE_CLEANUP(struct tap *, tap_close)

const struct stream_format *tap_format(const struct tap *tap);
/* As they stood after the last frame read. Names and kinds are there from the start. */
const struct controls *tap_controls(const struct tap *tap);
/* For poll(), once tap_read() has returned 0. */
int tap_fd(const struct tap *tap);

/*
 * Never blocks. Returns 1, or 0 when nothing is waiting, or -EPIPE when the daemon has gone or
 * its channels or controls have changed: then open a new tap. Frame indexes count from the tap's
 * start, and a pause in the stream shows as lost frames.
 */
int tap_read(struct tap *tap, struct frame *frame, struct error *error);
