// SPDX-License-Identifier: GPL-2.0-or-later
#include "detect/quality.h"

#include "base/alloc.h"
#include "detect/contact.h"
#include "detect/muscle.h"

/* A brief fault shows for this long, so that whoever asks now and then sees it. */
#define SHOWN_SECONDS 1

struct channel {
	struct contact contact;
	enum contact_state state;
	uint64_t clipping_until; /* a count of frames */
	struct muscle muscle;
	bool running;
};

struct quality {
	uint64_t frames, shown_frames;
	bool has_muscles; /* the rate is high enough */
	size_t count;
	struct channel *channels;
};

struct quality *quality_new(const struct stream_format *format)
{
	struct quality *quality = new0(struct quality, 1);

	quality->shown_frames = SHOWN_SECONDS * format->rate;
	quality->has_muscles = format->rate >= MUSCLE_LEAST_RATE;
	quality->count = format->channel_count;
	quality->channels = new0(struct channel, quality->count);
	for (size_t i = 0; i < quality->count; i++) {
		contact_init(&quality->channels[i].contact, format, i);
		if (quality->has_muscles)
			muscle_init(&quality->channels[i].muscle, format, i);
	}
	return quality;
}

void quality_free(struct quality *quality)
{
	if (!quality)
		return;
	for (size_t i = 0; i < quality->count; i++)
		muscle_clear(&quality->channels[i].muscle);
	free(quality->channels);
	free(quality);
}

void quality_process(struct quality *quality, const struct frame *frame)
{
	static const struct input_settings automatic = { .sensitivity = NORMAL_SENSITIVITY };

	quality->frames++;
	for (size_t i = 0; i < quality->count; i++) {
		struct channel *channel = &quality->channels[i];
		double value = frame->values[i];

		channel->state = contact_step(&channel->contact, value, frame->lead_off[i]);
		if (channel->contact.railed > 1)
			channel->clipping_until = quality->frames + quality->shown_frames;
		if (channel->state != CONTACT_GOOD || !quality->has_muscles) {
			channel->running = false;
			continue;
		}
		if (!channel->running || frame->lost)
			muscle_restart(&channel->muscle, value);
		channel->running = true;
		muscle_step(&channel->muscle, &automatic, value);
	}
}

struct channel_quality quality_of(const struct quality *quality, size_t channel)
{
	const struct channel *watched = &quality->channels[channel];
	const struct muscle *muscle = &watched->muscle;
	struct channel_quality result = {
		.lead_off = watched->state == CONTACT_LEAD_OFF,
		.clipping = watched->state == CONTACT_CLIPPED ||
			    quality->frames < watched->clipping_until,
		.flat = watched->state == CONTACT_FLAT,
		.signal_to_noise_db = NAN,
		.median_hz = NAN,
		.fatigue = muscle->fatigue.share,
	};

	if (!watched->running || !muscle->trigger.started)
		return result;
	result.noise_uv = sqrt(muscle_rest_power(muscle));
	result.hum_uv = envelope_hum(&muscle->envelope);
	result.mains_hz = result.hum_uv > 0 ? muscle->envelope.hum.comb.hz : 0;
	if (muscle->fatigue.presses) {
		result.signal_to_noise_db = muscle->fatigue.recent.level_db - muscle->trigger.rest;
		result.median_hz = muscle->fatigue.recent.median_hz;
	}
	return result;
}
