// SPDX-License-Identifier: GPL-2.0-or-later
#include "detect/quality.h"

#include "base/alloc.h"
#include "detect/contact.h"
#include "detect/emg/channel.h"

/* A brief fault shows for this long, so that whoever asks now and then sees it. */
#define SHOWN_SECONDS 1

struct channel {
	struct contact contact;
	enum contact_state state;
	uint64_t clipping_until; /* a count of frames */
	struct emg_channel emg;
	bool running;
};

struct quality {
	uint64_t frames, shown_frames;
	bool measures_emg; /* the rate is high enough */
	size_t count;
	struct channel *channels;
};

struct quality *quality_new(const struct stream_format *format)
{
	struct quality *quality = new0(struct quality, 1);

	quality->shown_frames = SHOWN_SECONDS * format->rate;
	quality->measures_emg = format->rate >= EMG_LEAST_RATE;
	quality->count = format->channel_count;
	quality->channels = new0(struct channel, quality->count);
	for (size_t i = 0; i < quality->count; i++) {
		contact_init(&quality->channels[i].contact, format, i);
		if (quality->measures_emg)
			emg_channel_init(&quality->channels[i].emg, format, i);
	}
	return quality;
}

void quality_free(struct quality *quality)
{
	if (!quality)
		return;
	for (size_t i = 0; i < quality->count; i++)
		emg_channel_clear(&quality->channels[i].emg);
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
		if (channel->state != CONTACT_GOOD || !quality->measures_emg) {
			channel->running = false;
			continue;
		}
		if (!channel->running || frame->lost)
			emg_channel_restart(&channel->emg, value);
		channel->running = true;
		emg_channel_step(&channel->emg, &automatic, value);
	}
}

struct channel_quality quality_of(const struct quality *quality, size_t channel)
{
	const struct channel *watched = &quality->channels[channel];
	const struct emg_channel *emg = &watched->emg;
	struct channel_quality result = {
		.lead_off = watched->state == CONTACT_LEAD_OFF,
		.clipping = watched->state == CONTACT_CLIPPED ||
			    quality->frames < watched->clipping_until,
		.flat = watched->state == CONTACT_FLAT,
		.signal_to_noise_db = NAN,
		.median_hz = NAN,
		.fatigue = emg->fatigue.share,
	};

	if (!watched->running || !emg->trigger.started)
		return result;
	result.noise_uv = sqrt(emg_channel_rest_power(emg));
	result.hum_uv = envelope_hum(&emg->envelope);
	result.mains_hz = result.hum_uv > 0 ? emg->envelope.hum.comb.hz : 0;
	if (emg->fatigue.presses) {
		result.signal_to_noise_db = emg->fatigue.recent.level_db - emg->trigger.rest;
		result.median_hz = emg->fatigue.recent.median_hz;
	}
	return result;
}
