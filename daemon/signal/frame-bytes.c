// SPDX-License-Identifier: GPL-2.0-or-later
#include "signal/frame-bytes.h"

/* The lead-off flags follow the values. */
struct packed_frame {
	uint64_t index, lost;
	double values[];
};

size_t frame_size(size_t channel_count)
{
	return sizeof(struct packed_frame) + channel_count * sizeof(double) +
	       roundup(channel_count * sizeof(bool), 8);
}

void frame_pack(const struct frame *frame, size_t channel_count, void *to)
{
	struct packed_frame *packed = to;

	packed->index = frame->index;
	packed->lost = frame->lost;
	memcpy(packed->values, frame->values, channel_count * sizeof(double));
	memcpy(packed->values + channel_count, frame->lead_off, channel_count * sizeof(bool));
}

struct frame frame_unpack(const void *from, size_t channel_count)
{
	const struct packed_frame *packed = from;

	return (struct frame){
		.index = packed->index,
		.lost = packed->lost,
		.values = packed->values,
		.lead_off = (const bool *)(packed->values + channel_count),
	};
}
