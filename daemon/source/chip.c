// SPDX-License-Identifier: GPL-2.0-or-later
#include "source/chip.h"

#include <endian.h>
#include <fcntl.h>
#include <math.h>

#include "base/text.h"

/* How long the kernel holds scans for a reader that is late. */
#define KERNEL_BUFFER_SECONDS 0.25
#define MAINLINE_GAIN 6
#define MAX_GAINS 8

int chip_fail(const struct chip *chip, int result, const char *verb, struct error *error)
{
	const char *cure =
		"Check the board's power and cables, and the kernel's log with \"dmesg\".";

	if (result == -ETIMEDOUT)
		return fail(error, ETIMEDOUT,
			    "%s: no samples are coming. Check the DRDY and START wires and the "
			    "board's power; \"bioinput doctor\" tests them.",
			    chip->name);
	if (result == -EBUSY)
		cure = "Another program is reading it. Stop that one: it may be iio_readdev, iiod "
		       "or a second bioinputd.";
	else if (result == -EACCES || result == -EPERM)
		cure = "Run as a member of the bioinput group, and check that "
		       "70-bioinput.rules is installed.";
	else if (!chip->local)
		cure = "Check the network, and that iiod is running.";
	/* Callers take -EINVAL to mean wrong settings, so libiio's becomes -EIO. */
	return fail(error, result == -EINVAL ? EIO : -result, "%s: cannot %s: %s. %s", chip->name,
		    verb, strerror(-result), cure);
}

static int fail_no_chip(const char *name, struct error *error)
{
	return fail(error, ENODEV,
		    "no ADS129x chip%s%s found. Check the board's power and wiring, and that its "
		    "overlay is enabled; \"bioinput doctor\" says more.",
		    *name ? " named " : "", name);
}

int chip_connect(const char *uri, struct iio_context **ret, struct error *error)
{
	*ret = iio_create_context_from_uri(uri);
	if (*ret)
		return 0;
	if (text_after(uri, "local:"))
		return fail_no_chip("", error);
	if (errno == ENOSYS)
		return fail(error, EINVAL,
			    "Source.Location cannot be \"%s\". Use local:, ip:HOST, file:PATH or "
			    "generator:.",
			    uri);
	return fail(error, EHOSTUNREACH,
		    "%s: cannot connect: %s. Check that iiod runs there. The service has no "
		    "network until its network-source.conf drop-in is installed.",
		    uri, strerror(errno));
}

static struct iio_device *first_ads129x(struct iio_context *context)
{
	for (unsigned int i = 0; i < iio_context_get_devices_count(context); i++) {
		struct iio_device *device = iio_context_get_device(context, i);

		if (text_after(iio_device_get_name(device) ?: "", "ads129"))
			return device;
	}
	return NULL;
}

int chip_find(struct iio_context *context, const char *name, struct chip *chip, struct error *error)
{
	struct iio_device *device =
		*name ? iio_context_find_device(context, name) : first_ads129x(context);

	if (!device)
		return fail_no_chip(name, error);
	*chip = (struct chip){
		.device = device,
		.name = iio_device_get_name(device) ?: iio_device_get_id(device),
		.local = streq(iio_context_get_name(context), "local"),
		.counter = iio_device_find_channel(device, "count0", false),
		.status = iio_device_find_channel(device, "count1", false),
		.timestamp = iio_device_find_channel(device, "timestamp", false),
	};
	for (; chip->channel_count < CHIP_CHANNELS; chip->channel_count++) {
		char id[16];

		snprintf(id, sizeof(id), "voltage%zu", chip->channel_count);
		chip->voltages[chip->channel_count] = iio_device_find_channel(device, id, false);
		if (!chip->voltages[chip->channel_count])
			break;
	}
	if (!text_after(chip->name, "ads129") || chip->channel_count == 0)
		return fail(error, EINVAL, "%s is no ADS129x. Correct Source.Devices.", chip->name);
	return 0;
}

/*
 * Fails if another program has the device open: libiio would stop that program's stream before
 * it noticed. Otherwise stops any stream that a dead reader left on, which locks the settings.
 */
static int prepare_idle_device(const struct chip *chip, struct error *error)
{
	_cleanup_(closep) int node = -1, enable = -1;
	const char *id = iio_device_get_id(chip->device);
	char path[128];

	if (!chip->local)
		return 0;
	snprintf(path, sizeof(path), "/dev/%s", id);
	node = open(path, O_RDWR | O_CLOEXEC);
	if (node < 0)
		return chip_fail(chip, -errno, "open the device", error);
	snprintf(path, sizeof(path), "/sys/bus/iio/devices/%s/buffer/enable", id);
	enable = open(path, O_WRONLY | O_CLOEXEC);
	if (enable < 0 || write(enable, "0", 1) < 0)
		return chip_fail(chip, -errno, "control the device", error);
	return 0;
}

/* Writes only what differs: through iiod, another client may keep the settings locked. */
int chip_set_attribute(const struct chip *chip, size_t channel, const char *name, const char *value,
		       struct error *error)
{
	char now[64];
	ssize_t r;

	if (!iio_channel_find_attr(chip->voltages[channel], name))
		return 0;
	r = iio_channel_attr_read(chip->voltages[channel], name, now, sizeof(now));
	if (r >= 0 && !streq(now, value))
		r = iio_channel_attr_write(chip->voltages[channel], name, value);
	return r < 0 ? chip_fail(chip, r, "set up a channel", error) : 0;
}

static int read_rate(struct chip *chip, struct error *error)
{
	int r = iio_device_attr_read_double(chip->device, "sampling_frequency", &chip->rate);

	if (r < 0 || !(chip->rate > 0))
		return chip_fail(chip, r ?: -EIO, "read the rate", error);
	return 0;
}

static int set_rate(struct chip *chip, int rate, struct error *error)
{
	char rates[128] = "250 500 1000 2000 4000 8000 16000 32000";
	/* An external clock moves every rate by some per cent. */
	double tolerance = 0.12 * rate;
	int r = read_rate(chip, error);

	if (r < 0 || fabs(chip->rate - rate) < tolerance)
		return r;
	r = iio_device_attr_write_longlong(chip->device, "sampling_frequency", rate);
	if (r < 0 && r != -EINVAL)
		return chip_fail(chip, r, "set the rate", error);
	r = read_rate(chip, error);
	if (r < 0 || fabs(chip->rate - rate) < tolerance)
		return r;
	if (iio_device_find_attr(chip->device, "sampling_frequency_available"))
		iio_device_attr_read(chip->device, "sampling_frequency_available", rates,
				     sizeof(rates));
	return fail(error, EINVAL, "%s: Source.Rate cannot be %d. Use one of: %s.", chip->name,
		    rate, rates);
}

/* The scales that the driver offers, spelt as it prints them. */
struct scales {
	char text[256];
	size_t count;
	const char *words[MAX_GAINS];
	double unity; /* the scale at gain 1, which is the largest */
};

static void read_scales(const struct chip *chip, struct scales *scales)
{
	char *rest = scales->text, *word;

	*scales = (struct scales){};
	if (iio_channel_find_attr(chip->voltages[0], "scale_available"))
		iio_channel_attr_read(chip->voltages[0], "scale_available", scales->text,
				      sizeof(scales->text));
	while (scales->count < MAX_GAINS && (word = strsep(&rest, " ")) && *word) {
		scales->words[scales->count++] = word;
		scales->unity = MAX(scales->unity, strtod(word, NULL));
	}
}

static int set_gain(const struct chip *chip, int gain, struct error *error)
{
	char gains[64] = "";
	struct scales scales;
	int r = 0;

	read_scales(chip, &scales);
	for (size_t i = 0; i < scales.count; i++) {
		long offered = lround(scales.unity / strtod(scales.words[i], NULL));

		TEXT_APPEND(gains, " %ld", offered);
		if (offered != gain)
			continue;
		for (size_t channel = 0; r >= 0 && channel < chip->channel_count; channel++)
			r = chip_set_attribute(chip, channel, "scale", scales.words[i], error);
		return r;
	}
	if (scales.count == 0)
		return 0;
	return fail(error, EINVAL, "%s: Source.Gain cannot be %d. Use one of:%s.", chip->name, gain,
		    gains);
}

static int set_channel(const struct chip *chip, size_t channel, const struct chip_setup *setup,
		       struct error *error)
{
	const char *values[][2] = {
		{ "source", setup->electrodes >> channel & 1 ? "electrodes" : "shorted" },
		{ "lead_off_en", setup->lead_off >> channel & 1 ? "1" : "0" },
		{ "rld_en", setup->right_leg_drive >> channel & 1 ? "1" : "0" },
	};
	int r = 0;

	for (size_t i = 0; r >= 0 && i < ARRAY_SIZE(values); i++)
		r = chip_set_attribute(chip, channel, values[i][0], values[i][1], error);
	return r;
}

int chip_configure(struct chip *chip, const struct chip_setup *setup, struct error *error)
{
	int r = prepare_idle_device(chip, error);

	if (r >= 0)
		r = set_rate(chip, setup->rate, error);
	if (r >= 0)
		r = set_gain(chip, setup->gain, error);
	for (size_t channel = 0; r >= 0 && channel < chip->channel_count; channel++)
		r = set_channel(chip, channel, setup, error);
	return r;
}

/*
 * sysfs gives a scale to only five digits. The reference is a whole number of millivolts, so
 * rounding to that recovers the exact step.
 */
static int read_steps(struct chip *chip, struct error *error)
{
	struct scales scales;

	read_scales(chip, &scales);
	for (size_t i = 0; i < chip->channel_count; i++) {
		double scale, gain;
		int r = iio_channel_attr_read_double(chip->voltages[i], "scale", &scale);

		if (r < 0 || !(scale > 0))
			return chip_fail(chip, r ?: -EIO, "read the scale", error);
		gain = scales.count ? round(scales.unity / scale) : MAINLINE_GAIN;
		chip->step_uv[i] = 1000 * round(scale * gain * CHIP_FULL_SCALE_CODE) / gain /
				   CHIP_FULL_SCALE_CODE;
	}
	return 0;
}

int chip_start(struct chip *chip, size_t block, struct error *error)
{
	struct iio_channel *extras[] = { chip->counter, chip->status, chip->timestamp };
	int r = prepare_idle_device(chip, error);

	if (r >= 0)
		r = read_rate(chip, error);
	if (r >= 0)
		r = read_steps(chip, error);
	if (r < 0)
		return r;

	for (size_t i = 0; i < chip->channel_count; i++)
		iio_channel_enable(chip->voltages[i]);
	for (size_t i = 0; i < ARRAY_SIZE(extras); i++) {
		if (extras[i])
			iio_channel_enable(extras[i]);
	}
	/* Both are refused while another client of iiod streams, and neither is vital. */
	if (chip->timestamp)
		iio_device_attr_write(chip->device, "current_timestamp_clock", "monotonic\n");
	iio_device_set_kernel_buffers_count(chip->device,
					    MAX(4, KERNEL_BUFFER_SECONDS * chip->rate / block));

	chip->buffer = iio_device_create_buffer(chip->device, block, false);
	if (!chip->buffer)
		return chip_fail(chip, -errno, "start the stream", error);
	chip->next = chip->end = NULL;
	chip->scan_size = 0;
	return 0;
}

void chip_stop(struct chip *chip)
{
	if (chip->buffer)
		iio_buffer_destroy(chip->buffer);
	chip->buffer = NULL;
}

static size_t offset_of(const struct chip *chip, const struct iio_channel *channel)
{
	const char *start = iio_buffer_start(chip->buffer);

	return channel ? (const char *)iio_buffer_first(chip->buffer, channel) - start : 0;
}

/* False if it has a layout that neither driver gives. */
static bool find_word(const struct chip *chip, const struct iio_channel *channel,
		      struct scan_word *word)
{
	if (!channel)
		return true;
	*word = (struct scan_word){ offset_of(chip, channel),
				    iio_channel_get_data_format(channel) };
	return word->format->length == 32 && word->format->bits > 0 &&
	       word->format->bits + word->format->shift <= 32;
}

/* iio_channel_convert() goes byte by byte, and would be a third of this thread's work. */
static uint32_t read_word(const char *scan, const struct scan_word *word)
{
	const struct iio_data_format *format = word->format;
	unsigned int unused = 32 - format->bits;
	uint32_t value;

	memcpy(&value, scan + word->offset, sizeof(value));
	value = (format->is_be ? be32toh(value) : le32toh(value)) >> format->shift << unused;
	return format->is_signed ? (uint32_t)((int32_t)value >> unused) : value >> unused;
}

static bool find_layout(struct chip *chip)
{
	for (size_t i = 0; i < chip->channel_count; i++) {
		if (!find_word(chip, chip->voltages[i], &chip->voltage_words[i]))
			return false;
	}
	if (!find_word(chip, chip->counter, &chip->counter_word) ||
	    !find_word(chip, chip->status, &chip->status_word))
		return false;
	chip->timestamp_offset = offset_of(chip, chip->timestamp);
	chip->scan_size = iio_buffer_step(chip->buffer);
	return true;
}

static int refill(struct chip *chip, struct error *error)
{
	ssize_t size = iio_buffer_refill(chip->buffer);

	if (size <= 0)
		return chip_fail(chip, size ?: -ETIMEDOUT, "read", error);

	/* Every element is enabled, so the layout cannot change. */
	if (!chip->scan_size && !find_layout(chip))
		return fail(error, EPROTO,
			    "%s: its samples are not 32 bits wide. Use the ads129x driver.",
			    chip->name);
	chip->next = iio_buffer_start(chip->buffer);
	chip->end = chip->next + size;
	return chip_has_scan(chip) ? 0 : chip_fail(chip, -EIO, "read a whole scan", error);
}

bool chip_has_scan(const struct chip *chip)
{
	return chip->next && (size_t)(chip->end - chip->next) >= chip->scan_size;
}

int chip_read(struct chip *chip, struct scan *scan, struct error *error)
{
	int r = chip_has_scan(chip) ? 0 : refill(chip, error);
	uint32_t status = 0;

	if (r < 0)
		return r;

	*scan = (struct scan){ .counter = chip->scans_read++ };
	for (size_t i = 0; i < chip->channel_count; i++)
		scan->codes[i] = (int32_t)read_word(chip->next, &chip->voltage_words[i]);
	if (chip->counter)
		scan->counter = read_word(chip->next, &chip->counter_word);
	if (chip->status)
		status = read_word(chip->next, &chip->status_word);
	if (chip->timestamp)
		iio_channel_convert(chip->timestamp, &scan->time_ns,
				    chip->next + chip->timestamp_offset);
	/* Bits 19:12 are the positive inputs, and 11:4 the negative. */
	scan->lead_off = (status >> 12 | status >> 4) & 0xff;
	chip->next += chip->scan_size;
	return 0;
}
