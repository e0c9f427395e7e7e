// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Puts electrode voltages on the emulated chip.
 *
 *   feed [--chip N] [--rate HZ] [--skip CHANNELS] RECORDING
 *   feed [--chip N] [--rate HZ] [--kind als|alpha] --live FIFO
 *
 * A recording is resampled if the chip's rate is not its own. A live person rests until a line
 * on the FIFO says otherwise; channels count from 1, and 0 is all of them:
 *
 *   effort CHANNEL LEVEL     contracts until told otherwise, from 0 to 1
 *   press CHANNEL SECONDS    contracts fully for that long
 *   alpha CHANNEL LEVEL      closes the eyes
 *   offset CHANNEL MILLIVOLTS
 */

#include <endian.h>
#include <fcntl.h>
#include <getopt.h>
#include <math.h>

#include "base/file.h"
#include "base/log.h"
#include "base/text.h"
#include "recording/recording.h"
#include "signal/generator.h"

#define CHANNELS 8
#define BLOCK_FRAMES 10

struct feeder {
	int fd;
	double rate;
	size_t skipped_channels, used;
	uint32_t block[BLOCK_FRAMES][CHANNELS];
};

struct person {
	struct generator_drive drive;
	double offset_uv[CHANNELS], press_frames[CHANNELS];
};

static int flush(struct feeder *feeder, struct error *error)
{
	int r = file_write_all(feeder->fd, feeder->block, feeder->used * sizeof(feeder->block[0]));

	feeder->used = 0;
	return r < 0 ? fail_file(error, -r, "write", "the emulated chip") : 0;
}

static int put(struct feeder *feeder, const double microvolts[CHANNELS], struct error *error)
{
	for (size_t i = 0; i < CHANNELS; i++)
		feeder->block[feeder->used][i] =
			htole32(lround(clamp(1000 * microvolts[i], INT32_MIN, INT32_MAX)));
	return ++feeder->used == BLOCK_FRAMES ? flush(feeder, error) : 0;
}

static int feed_recording(struct feeder *feeder, const char *path, struct error *error)
{
	_cleanup_(recording_closep) struct recording *recording = NULL;
	double before[CHANNELS] = {}, now[CHANNELS] = {}, step;
	const struct stream_format *format;
	uint64_t sent = 0;
	struct frame frame;
	int r = recording_open(path, NULL, &recording, error);

	if (r < 0)
		return r;
	format = recording_format(recording);
	step = feeder->rate ? format->rate / feeder->rate : 1;

	while (r >= 0 && (r = recording_read(recording, &frame, error)) > 0) {
		memcpy(before, now, sizeof(now));
		for (size_t i = 0;
		     i < CHANNELS && i + feeder->skipped_channels < format->channel_count; i++)
			now[i] = frame.values[i + feeder->skipped_channels];

		for (; r >= 0 && sent * step <= frame.index; sent++) {
			double back = MIN(1, frame.index - sent * step), mixed[CHANNELS];

			for (size_t i = 0; i < CHANNELS; i++)
				mixed[i] = now[i] + back * (before[i] - now[i]);
			r = put(feeder, mixed, error);
		}
	}
	return r < 0 ? r : flush(feeder, error);
}

static void obey(struct person *person, char *line, double rate)
{
	const char *verb = strsep(&line, " ");
	size_t channel = strtoul(line ?: "", &line, 10);
	double amount = strtod(line, NULL);

	for (size_t i = 0; i < CHANNELS; i++) {
		if (channel && channel != i + 1)
			continue;
		if (streq(verb, "offset")) {
			person->offset_uv[i] = 1000 * amount;
		} else if (streq(verb, "alpha")) {
			person->drive.alpha[i] = amount;
		} else {
			person->drive.effort[i] = streq(verb, "press") ? 1 : amount;
			person->press_frames[i] = streq(verb, "press") ? ceil(amount * rate) : 0;
		}
	}
}

static int feed_live(struct feeder *feeder, const char *fifo, enum generator_kind kind,
		     struct error *error)
{
	struct generator_settings settings = generator_defaults(kind);
	_cleanup_(generator_freep) struct generator *generator = NULL;
	_cleanup_(fclosep) FILE *commands = fdopen(open(fifo, O_RDWR | O_NONBLOCK), "r");
	struct person person = {};
	int r = 0;

	if (!commands)
		return fail_file(error, ENOENT, "open", fifo);
	settings.rate = feeder->rate ?: 1000;
	generator = generator_new(&settings);

	while (r >= 0) {
		double microvolts[CHANNELS];
		struct frame frame;
		char line[80];

		clearerr(commands);
		while (feeder->used == 0 && fgets(line, sizeof(line), commands))
			obey(&person, line, settings.rate);
		generator_next(generator, &person.drive, &frame);
		for (size_t i = 0; i < CHANNELS; i++) {
			microvolts[i] = frame.values[i] + person.offset_uv[i];
			if (person.press_frames[i] > 0 && --person.press_frames[i] == 0)
				person.drive.effort[i] = 0;
		}
		r = put(feeder, microvolts, error);
	}
	return r;
}

int main(int argc, char **argv)
{
	static const struct option options[] = {
		{ "chip", required_argument, NULL, 'c' }, { "rate", required_argument, NULL, 'r' },
		{ "skip", required_argument, NULL, 's' }, { "kind", required_argument, NULL, 'k' },
		{ "live", required_argument, NULL, 'l' }, {},
	};
	enum generator_kind kind = GENERATOR_EMG;
	const char *chip = "0", *fifo = NULL;
	struct feeder feeder = {};
	struct error error;
	char device[64];
	int option, r;

	while ((option = getopt_long(argc, argv, "", options, NULL)) != -1) {
		if (option == 'c')
			chip = optarg;
		else if (option == 'r')
			feeder.rate = strtod(optarg, NULL);
		else if (option == 's')
			feeder.skipped_channels = strtoul(optarg, NULL, 10);
		else if (option == 'k')
			kind = streq(optarg, "als") ? GENERATOR_ALS : GENERATOR_ALPHA;
		else if (option == 'l')
			fifo = optarg;
		else
			return 2;
	}

	snprintf(device, sizeof(device), "/dev/ads129x-emulator%s", chip);
	feeder.fd = open(device, O_WRONLY | O_CLOEXEC);
	if (feeder.fd < 0)
		r = fail_file(&error, errno, "open", device);
	else if (fifo)
		r = feed_live(&feeder, fifo, kind, &error);
	else
		r = feed_recording(&feeder, argv[optind], &error);
	if (r < 0)
		log_error("%s", error.message);
	return r < 0;
}
