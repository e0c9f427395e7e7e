/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Frames laid end to end in memory, to pass between threads and processes on one machine. */

#include "signal/stream.h"

/* A multiple of 8. Frames must lie at such addresses. */
size_t frame_size(size_t channel_count);
void frame_pack(const struct frame *frame, size_t channel_count, void *to);
/* The frame points into @from. */
struct frame frame_unpack(const void *from, size_t channel_count);
