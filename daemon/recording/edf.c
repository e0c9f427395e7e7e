// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Samples and annotations of EDF and BDF files. EDFlib is not used here: it refuses files that
 * are cut short, discontinuous or slightly off, and people have many of those.
 */
#include <fcntl.h>
#include <math.h>

#include "base/alloc.h"
#include "base/text.h"
#include "recording/edf-header.h"

#define CACHE_BYTES (256 * 1024)
#define BLOCK_FRAMES 256
#define TRIGGER_BITS 0xffff /* of BioSemi's status channel */
#define MAX_ONSET_SECONDS 1e9

struct edf {
	struct reader reader;
	int fd;
	struct edf_header header;
	uint32_t record_frames;
	uint64_t frame_count, position; /* without gaps; @position is that of the next block */
	uint64_t gap_frames; /* so far */
	double first_onset;

	uint64_t block_index;
	size_t block_used, block_filled;
	double *block;

	uint64_t cache_offset;
	size_t cache_filled;
	uint8_t cache[CACHE_BYTES];
	char annotation_text[CACHE_BYTES + 1]; /* of one record */
};

/* The bytes at @offset after the header, valid until the next call. Records can be huge. */
static const uint8_t *fetch(struct edf *edf, uint64_t offset, size_t size, struct error *error)
{
	uint64_t record_bytes = edf->header.record_bytes;

	if (offset < edf->cache_offset || offset + size > edf->cache_offset + edf->cache_filled) {
		bool records_fit = record_bytes <= CACHE_BYTES;
		uint64_t from = records_fit ? offset - offset % record_bytes : offset;
		ssize_t got = pread(edf->fd, edf->cache, records_fit ? CACHE_BYTES : size,
				    edf->header.header_bytes + from);

		edf->cache_offset = from;
		edf->cache_filled = MAX(got, 0);
		if (from + edf->cache_filled < offset + size) {
			fail_file(error, got < 0 ? errno : ENODATA, "read", edf->reader.path);
			return NULL;
		}
	}
	return edf->cache + (offset - edf->cache_offset);
}

static inline int32_t code_at(const uint8_t *bytes, unsigned int sample_bytes)
{
	if (sample_bytes == 2)
		return (int16_t)(bytes[0] | bytes[1] << 8);
	return bytes[0] | bytes[1] << 8 | (int8_t)bytes[2] * 65536;
}

/* Copies an annotation signal of one record to edf->annotation_text, and returns its size. */
static int load_annotation_text(struct edf *edf, uint64_t record, size_t which, struct error *error)
{
	const struct edf_header *header = &edf->header;
	const struct edf_signal *signal = &header->annotation_signals[which];
	uint64_t offset = record * header->record_bytes + signal->offset;
	size_t size = MIN((uint64_t)signal->samples * header->sample_bytes, CACHE_BYTES);
	const uint8_t *bytes;

	edf->annotation_text[0] = '\0';
	if (offset >= header->data_bytes)
		return 0;
	size = MIN(size, header->data_bytes - offset);
	bytes = fetch(edf, offset, size, error);
	if (!bytes)
		return -EIO;
	memcpy(edf->annotation_text, bytes, size);
	edf->annotation_text[size] = '\0';
	return size;
}

/* Reads the times that open an annotation, and returns what follows, or NULL if it is damaged. */
static char *parse_times(char *text, double *onset, double *duration)
{
	char *end;

	*duration = 0;
	*onset = strtod(text, &end);
	if (end == text)
		return NULL;
	if (*end == EDF_DURATION_MARK)
		*duration = strtod(end + 1, &end);
	if (*end == EDF_TEXT_MARK && fabs(*onset) < MAX_ONSET_SECONDS && *duration >= 0 &&
	    *duration < MAX_ONSET_SECONDS)
		return end + 1;
	return NULL;
}

/* Leaves @onset alone if the record does not state it. */
static int read_onset(struct edf *edf, uint64_t record, double *onset, struct error *error)
{
	double stated, duration;
	const char *rest;
	int r = edf->header.annotation_signal_count ? load_annotation_text(edf, record, 0, error) :
						      0;

	if (r <= 0)
		return r;
	rest = parse_times(edf->annotation_text, &stated, &duration);
	if (rest && *rest == EDF_TEXT_MARK)
		*onset = stated;
	return 0;
}

static int decode(struct edf *edf, size_t channel, size_t count, struct error *error)
{
	const struct channel_set *chosen = &edf->reader.details.chosen;
	const struct edf_signal *signal = &edf->header.signals[chosen->index[channel]];
	uint64_t record = edf->position / edf->record_frames;
	uint64_t phase = edf->position % edf->record_frames * signal->samples;
	uint64_t first = phase / edf->record_frames;
	uint64_t last = (phase + (count - 1) * (uint64_t)signal->samples) / edf->record_frames;
	unsigned int width = edf->header.sample_bytes;
	double *to = edf->block + channel;
	const uint8_t *bytes =
		fetch(edf, record * edf->header.record_bytes + signal->offset + first * width,
		      (last - first + 1) * width, error);

	if (!bytes)
		return -EIO;
	phase %= edf->record_frames;
	for (size_t i = 0; i < count; i++, to += chosen->count) {
		*to = code_at(bytes, width) * signal->scale + signal->zero;
		phase += signal->samples;
		if (phase >= edf->record_frames) {
			phase -= edf->record_frames;
			bytes += width;
		}
	}
	return 0;
}

static int fill_block(struct edf *edf, struct error *error)
{
	uint32_t into_record = edf->position % edf->record_frames;
	size_t count = MIN(MIN(BLOCK_FRAMES, edf->record_frames - into_record),
			   edf->frame_count - edf->position);
	int r = 0;

	if (edf->header.discontinuous && into_record == 0) {
		double onset = edf->first_onset, late;

		r = read_onset(edf, edf->position / edf->record_frames, &onset, error);
		late = round((onset - edf->first_onset) * edf->reader.rate) - edf->position;
		edf->gap_frames = MAX(late, edf->gap_frames);
	}
	for (size_t i = 0; i < edf->reader.details.chosen.count && r >= 0; i++)
		r = decode(edf, i, count, error);
	if (r < 0)
		return r;
	edf->block_index = edf->position + edf->gap_frames;
	edf->block_used = 0;
	edf->block_filled = count;
	edf->position += count;
	return 0;
}

static int edf_read(struct reader *reader, double *values, uint64_t *index, struct error *error)
{
	struct edf *edf = container_of(reader, struct edf, reader);
	size_t channels = reader->details.chosen.count;

	if (edf->block_used == edf->block_filled) {
		int r = edf->position < edf->frame_count ? fill_block(edf, error) : 0;

		if (r < 0 || edf->block_used == edf->block_filled)
			return r;
	}
	memcpy(values, edf->block + edf->block_used * channels, channels * sizeof(*values));
	*index = edf->block_index + edf->block_used++;
	return 1;
}

static void edf_start(struct reader *reader)
{
	struct edf *edf = container_of(reader, struct edf, reader);
	const struct channel_set *chosen = &reader->details.chosen;
	const struct edf_header *header = &edf->header;
	uint64_t records = header->data_bytes / header->record_bytes;
	uint64_t rest = header->data_bytes % header->record_bytes, rest_frames = UINT32_MAX;
	double onset = -INFINITY;
	struct error ignored; /* edf_read() will report the same error */

	for (size_t i = 0; i < chosen->count; i++)
		edf->record_frames =
			MAX(edf->record_frames, header->signals[chosen->index[i]].samples);
	/* Of a last record that is cut short, use the frames that every chosen signal has. */
	for (size_t i = 0; i < chosen->count; i++) {
		const struct edf_signal *signal = &header->signals[chosen->index[i]];
		uint64_t samples = (rest - MIN(rest, signal->offset)) / header->sample_bytes;

		rest_frames = MIN(rest_frames, MIN(samples, signal->samples) * edf->record_frames /
						       signal->samples);
	}
	edf->frame_count = records * edf->record_frames + rest_frames;
	edf->block = new0(double, BLOCK_FRAMES * chosen->count);

	if (header->discontinuous && records)
		read_onset(edf, records - 1, &onset, &ignored);
	reader->details.seconds =
		MAX(edf->frame_count / reader->rate,
		    onset - edf->first_onset + header->record_seconds + rest_frames / reader->rate);
}

static void edf_skip(struct reader *reader, uint64_t index)
{
	struct edf *edf = container_of(reader, struct edf, reader);

	if (edf->header.discontinuous || index < edf->position)
		return;
	edf->position = MIN(index, edf->frame_count);
	edf->block_used = edf->block_filled;
}

static double edf_progress(const struct reader *reader)
{
	const struct edf *edf = container_of(reader, struct edf, reader);

	return (double)edf->position / MAX(edf->frame_count, 1);
}

static int parse_annotation_text(struct edf *edf, size_t size, struct annotations *list,
				 struct error *error)
{
	for (char *at = edf->annotation_text, *next; at < edf->annotation_text + size; at = next) {
		double onset, duration;
		char *text = *at ? parse_times(at, &onset, &duration) : NULL, *end;

		next = at + (*at ? strlen(at) : 0) + 1;
		for (; text && (end = strchr(text, EDF_TEXT_MARK)); text = end + 1) {
			int r;

			*end = '\0';
			text = text_trim(text);
			if (!*text)
				continue;
			r = annotations_add(list, onset - edf->first_onset, duration, text, error);
			if (r < 0)
				return fail_at(error, r, "%s", edf->reader.path);
		}
	}
	return 0;
}

/* The code that a status channel starts with is its idle state, and no event. */
static int add_triggers(struct edf *edf, size_t which, struct annotations *list,
			struct error *error)
{
	const struct edf_header *header = &edf->header;
	const struct edf_signal *signal = &header->signals[which];
	uint64_t count = header->data_bytes / header->record_bytes * signal->samples;
	double rate = edf->reader.details.signals[which].rate;
	struct label_follower follower = { 0 };
	int idle = 0;

	for (uint64_t i = 0; i <= count; i++) {
		char label[8] = "";
		int code = idle, r;

		if (i < count) {
			const uint8_t *bytes =
				fetch(edf,
				      i / signal->samples * header->record_bytes + signal->offset +
					      i % signal->samples * header->sample_bytes,
				      header->sample_bytes, error);

			if (!bytes)
				return -EIO;
			code = code_at(bytes, header->sample_bytes) & TRIGGER_BITS;
		}
		if (i == 0)
			idle = code;
		if (code != idle && code != 0)
			snprintf(label, sizeof(label), "%d", code);
		r = annotations_follow(list, &follower, label, i / rate, error);
		if (r < 0)
			return fail_at(error, r, "%s", edf->reader.path);
	}
	return 0;
}

static int edf_annotate(struct reader *reader, struct annotations *list, struct error *error)
{
	struct edf *edf = container_of(reader, struct edf, reader);
	const struct edf_header *header = &edf->header;
	uint64_t records = howmany(header->data_bytes, header->record_bytes);
	size_t signals = header->annotation_signal_count;
	int r = 0;

	for (uint64_t i = 0; i < records * signals && r >= 0; i++) {
		r = load_annotation_text(edf, i / signals, i % signals, error);
		if (r > 0)
			r = parse_annotation_text(edf, r, list, error);
	}
	for (size_t i = 0; i < reader->details.signal_count && r >= 0; i++) {
		if (reader->details.signals[i].auxiliary && header->sample_bytes == 3)
			r = add_triggers(edf, i, list, error);
	}
	return r;
}

static void edf_close(struct reader *reader)
{
	struct edf *edf = container_of(reader, struct edf, reader);

	closep(&edf->fd);
	free(edf->block);
}

int edf_open(const char *path, const struct recording_options *options, struct reader **ret,
	     struct error *error)
{
	static const struct reader_operations operations = {
		edf_start, edf_read, edf_skip, edf_progress, edf_annotate, edf_close,
	};
	struct edf *edf = reader_new(sizeof(*edf), &operations, path, options);
	_cleanup_(reader_closep) struct reader *reader = &edf->reader;
	int r;

	edf->fd = open(path, O_RDONLY | O_CLOEXEC);
	if (edf->fd < 0)
		return fail_file(error, errno, "open", path);
	r = edf_header_read(edf->fd, &edf->header, reader, error);
	if (r < 0)
		return fail_at(error, r, "%s", path);
	if (options->rate)
		reader_warn(reader, "it states its own rate, so --rate is not used.");
	r = read_onset(edf, 0, &edf->first_onset, error);
	if (r < 0)
		return r;
	*ret = TAKE_PTR(reader);
	return 0;
}
