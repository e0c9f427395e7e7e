// SPDX-License-Identifier: GPL-2.0-or-later
/* One chip, or two on a shared clock joined into one stream. */

#include <math.h>

#include "base/alloc.h"
#include "base/text.h"
#include "source/chip.h"
#include "source/source.h"

#define MAX_CHIPS 2
/* It exists while bioinput-inspect.service shares the chip through iiod. */
#define INSPECTION_DIRECTORY "/run/bioinput-inspect"

/* Longer blocks delay frames, and shorter ones cost processor time: two wake-ups each. */
#define LOCAL_BLOCK_SECONDS 0.004
#define LOCAL_TIMEOUT_SECONDS 0.25
#define REMOTE_BLOCK_SECONDS 0.02
#define REMOTE_TIMEOUT_SECONDS 0.6

struct iio_source {
	struct source source;
	struct iio_context *context;
	size_t chip_count;
	struct chip chips[MAX_CHIPS];
	unsigned int lead_off_masks[MAX_CHIPS]; /* the channels whose leads are sensed */

	bool started;
	uint32_t last_counters[MAX_CHIPS];
	int64_t last_time_ns;
	uint64_t index;
	double values[MAX_CHIPS * CHIP_CHANNELS];
	bool lead_off[MAX_CHIPS * CHIP_CHANNELS];
};

/*
 * Makes the two scans belong to the same instant. They do if both counters went up by one. At the
 * start and after a loss, scans of the chip with the earlier timestamp are skipped. Timestamps
 * jitter too much to be compared for every frame.
 */
static int align(struct iio_source *iio, struct scan scans[MAX_CHIPS], struct error *error)
{
	double rate = iio->source.description.format.rate;

	if (iio->started && scans[0].counter == iio->last_counters[0] + 1 &&
	    scans[1].counter == iio->last_counters[1] + 1)
		return 0;

	for (int skipped = 0; skipped < rate; skipped++) {
		double frames_apart = (scans[1].time_ns - scans[0].time_ns) * 1e-9 * rate;
		size_t behind = frames_apart < 0;
		int r;

		if (fabs(frames_apart) < 0.6)
			return 0;
		r = chip_read(&iio->chips[behind], &scans[behind], error);
		if (r < 0)
			return r;
	}
	return fail(error, EIO, "the two chips are not in step. Check that they share a clock.");
}

static uint32_t lost_before(const struct iio_source *iio, const struct scan *scan)
{
	int32_t counted = scan->counter - iio->last_counters[0] - 1;
	double rate = iio->source.description.format.rate;

	if (counted >= 0)
		return counted;
	/* iiod restarts the stream as clients come and go, and the count with it. */
	return clamp(round((scan->time_ns - iio->last_time_ns) * 1e-9 * rate) - 1, 1, rate);
}

static int iio_read(struct source *source, struct frame *frame, struct error *error)
{
	struct iio_source *iio = container_of(source, struct iio_source, source);
	struct scan scans[MAX_CHIPS] = {};
	size_t channel = 0;
	int r = 0;

	for (size_t i = 0; r >= 0 && i < iio->chip_count; i++)
		r = chip_read(&iio->chips[i], &scans[i], error);
	if (r >= 0 && iio->chip_count > 1)
		r = align(iio, scans, error);
	if (r < 0)
		return r;

	*frame = (struct frame){ .values = iio->values, .lead_off = iio->lead_off };
	if (iio->started) {
		frame->lost = lost_before(iio, &scans[0]);
		iio->index += 1 + frame->lost;
	}
	frame->index = iio->index;
	iio->started = true;
	iio->last_time_ns = scans[0].time_ns;

	for (size_t i = 0; i < iio->chip_count; i++) {
		iio->last_counters[i] = scans[i].counter;
		for (size_t j = 0; j < iio->chips[i].channel_count; j++, channel++) {
			iio->values[channel] = scans[i].codes[j] * iio->chips[i].step_uv[j];
			iio->lead_off[channel] =
				(scans[i].lead_off & iio->lead_off_masks[i]) >> j & 1;
		}
	}
	return 0;
}

static bool iio_has_frame(const struct source *source)
{
	const struct iio_source *iio = container_of(source, struct iio_source, source);

	return chip_has_scan(&iio->chips[0]) && chip_has_scan(&iio->chips[iio->chip_count - 1]);
}

static void iio_cancel(struct source *source)
{
	struct iio_source *iio = container_of(source, struct iio_source, source);

	for (size_t i = 0; i < iio->chip_count; i++)
		iio_buffer_cancel(iio->chips[i].buffer);
}

static void iio_close(struct source *source)
{
	struct iio_source *iio = container_of(source, struct iio_source, source);

	for (size_t i = 0; i < iio->chip_count; i++)
		chip_stop(&iio->chips[i]);
	iio_context_destroyp(&iio->context);
	free(iio);
}

static const struct source_operations operations = {
	.read = iio_read,
	.has_frame = iio_has_frame,
	.cancel = iio_cancel,
	.close = iio_close,
};

static int find_chips(struct iio_source *iio, const char *names, struct error *error)
{
	char name[64] = "";

	text_next_item(&names, name, sizeof(name));
	do {
		int r;

		if (iio->chip_count == MAX_CHIPS)
			return fail(error, EINVAL,
				    "Source.Devices names over two chips. Name two.");
		r = chip_find(iio->context, name, &iio->chips[iio->chip_count], error);
		if (r < 0)
			return r;
		iio->chip_count++;
	} while (text_next_item(&names, name, sizeof(name)));

	if (iio->chip_count > 1 && iio->chips[0].device == iio->chips[1].device)
		return fail(error, EINVAL,
			    "Source.Devices names one chip twice. Use their labels, or ids such as "
			    "iio:device0.");
	if (iio->chip_count > 1 && !(iio->chips[0].timestamp && iio->chips[1].timestamp))
		return fail(error, EINVAL,
			    "joining chips needs timestamps. Use the ads129x driver.");
	return 0;
}

static void name_channels(struct iio_source *iio)
{
	struct stream_format *format = &iio->source.description.format;

	for (size_t i = 0; i < iio->chip_count; i++) {
		for (size_t j = 0; j < iio->chips[i].channel_count; j++) {
			struct channel_format *channel = &format->channels[format->channel_count++];
			struct iio_channel *voltage = iio->chips[i].voltages[j];
			char label[LABEL_SIZE] = "";
			struct error error;

			if (iio_channel_find_attr(voltage, "label"))
				iio_channel_attr_read(voltage, "label", label, sizeof(label));
			text_make_printable(label);
			/* A second chip's default labels repeat the first one's. */
			if (!*label || stream_find_channel(format, label, &error) >= 0)
				snprintf(label, sizeof(label), "ch%zu", format->channel_count);
			TEXT_COPY(channel->label, label);
			TEXT_COPY(channel->unit, "uV");
		}
	}
}

static int configure(struct iio_source *iio, const struct source_settings *settings,
		     struct error *error)
{
	struct channel_set connected;
	unsigned int mask = 0;
	int r;

	if (stream_find_channels(&iio->source.description.format, settings->channels, &connected,
				 error) < 0)
		return fail_at(error, -EINVAL, "Source.Channels");
	for (size_t i = 0; i < connected.count; i++)
		mask |= 1U << connected.index[i];

	for (size_t i = 0; i < iio->chip_count; mask >>= iio->chips[i++].channel_count) {
		struct chip_setup setup = {
			.rate = settings->rate,
			.gain = settings->gain,
			.electrodes = mask,
			.lead_off = settings->lead_off ? mask : 0,
			.right_leg_drive = settings->right_leg_drive ? mask : 0,
		};

		iio->lead_off_masks[i] = setup.lead_off;
		r = chip_configure(&iio->chips[i], &setup, error);
		if (r < 0)
			return r;
	}
	return 0;
}

static int start(struct iio_source *iio, struct error *error)
{
	struct source_description *description = &iio->source.description;
	struct channel_format *channel = description->format.channels;
	bool local = iio->chips[0].local;
	double block = iio->chips[0].rate * (local ? LOCAL_BLOCK_SECONDS : REMOTE_BLOCK_SECONDS);

	description->timeout = local ? LOCAL_TIMEOUT_SECONDS : REMOTE_TIMEOUT_SECONDS;
	description->reports_faults = iio->chips[0].counter && iio->chips[0].status;
	description->format.rate = iio->chips[0].rate;
	for (size_t i = 0; i < iio->chip_count; i++) {
		struct chip *chip = &iio->chips[i];
		int r = chip_start(chip, MAX(1, lround(block)), error);

		if (r < 0)
			return r;
		for (size_t j = 0; j < chip->channel_count; j++, channel++) {
			channel->step = chip->step_uv[j];
			channel->full_scale = channel->step * CHIP_FULL_SCALE_CODE;
		}
	}
	iio_context_set_timeout(iio->context, 1000 * description->timeout);
	return 0;
}

int iio_source_open(const struct source_settings *settings, struct source **ret,
		    struct error *error)
{
	struct iio_source *iio = new0(struct iio_source, 1);
	bool shared =
		streq(settings->location, "local:") && access(INSPECTION_DIRECTORY, F_OK) == 0;
	int r = chip_connect(shared ? "ip:127.0.0.1" : settings->location, &iio->context, error);

	iio->source.operations = &operations;
	if (r >= 0)
		r = find_chips(iio, settings->devices, error);
	if (r >= 0) {
		name_channels(iio);
		r = source_set_labels(&iio->source.description.format, settings->labels, error);
	}
	if (r >= 0)
		r = configure(iio, settings, error);
	if (r >= 0)
		r = start(iio, error);
	if (r < 0)
		iio_close(&iio->source);
	else
		*ret = &iio->source;
	return r;
}
