// SPDX-License-Identifier: GPL-2.0-or-later
#include "detect/quality.h"

#include "base/alloc.h"
#include "detect/contact.h"

struct channel {
	struct contact contact;
	enum contact_state state;
};

struct quality {
	size_t count;
	struct channel channels[MAX_CHANNELS];
};

struct quality *quality_new(const struct stream_format *format)
{
	struct quality *quality = new0(struct quality, 1);

	quality->count = format->channel_count;
	for (size_t i = 0; i < quality->count; i++)
		contact_init(&quality->channels[i].contact, format, i);
	return quality;
}

void quality_free(struct quality *quality)
{
	free(quality);
}

void quality_process(struct quality *quality, const struct frame *frame)
{
	for (size_t i = 0; i < quality->count; i++)
		quality->channels[i].state = contact_step(&quality->channels[i].contact,
							  frame->values[i], frame->lead_off[i]);
}

struct channel_quality quality_of(const struct quality *quality, size_t channel)
{
	enum contact_state state = quality->channels[channel].state;

	return (struct channel_quality){
		.lead_off = state == CONTACT_LEAD_OFF,
		.clipping = state == CONTACT_CLIPPED,
		.flat = state == CONTACT_FLAT,
		.signal_to_noise_db = NAN,
		.median_hz = NAN,
	};
}
