// SPDX-License-Identifier: GPL-2.0-or-later
#include "recording/bdf-writer.h"

#include <fcntl.h>
#include <libgen.h>
#include <math.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <sys/file.h>
#include <time.h>

#include "base/alloc.h"
#include "base/file.h"
#include "base/text.h"
#include "recording/edf-header.h"

#define SAMPLE_BYTES 3
#define MAX_CODE 8388607
#define MAX_RECORD_BYTES (15 << 20) /* EDFlib's limit */
#define TIMEKEEPING_BYTES 24 /* for the annotation that gives a record's start time */
#define ANNOTATION_BYTES 192 /* the most that one annotation takes */
#define QUEUE_BYTES 65536

struct bdf_writer {
	char *path;
	int fd;
	size_t channel_count, header_bytes, record_bytes;
	size_t annotation_bytes; /* at the end of each record */
	size_t record_frames, filled;
	uint64_t record_microseconds, records;
	double *steps;
	uint8_t *record;
	size_t queued;
	char queue[QUEUE_BYTES]; /* annotations, each ending with a zero byte */

	/* A memory card can take long to flush, and frames must be taken meanwhile. */
	pthread_t flusher;
	bool flusher_runs;
	sem_t flush_wanted;
	atomic_bool closing;
	atomic_int flush_errno;
};

/* Headers are ASCII, so accents are dropped. */
static void to_ascii(char *to, size_t size, const char *from)
{
	static const char latin1[] =
		"AAAAAAACEEEEIIIIDNOOOOOxOUUUUYPsaaaaaaaceeeeiiiidnooooo/ouuuuypy";
	size_t length = 0;

	for (int32_t character; length + 1 < size && (character = utf8_next(&from));) {
		if (character >= 0xc0 && character <= 0xff)
			to[length++] = latin1[character - 0xc0];
		else
			to[length++] = character >= ' ' && character < 0x7f ? character : '?';
	}
	to[length] = '\0';
}

void bdf_label(const char *label, char to[BDF_LABEL_SIZE])
{
	to_ascii(to, BDF_LABEL_SIZE, label);
	text_trim(to);
}

struct header {
	char *bytes;
	size_t signal, signal_count;
};

_printf_(3, 4) static void put_field(struct header *header, enum edf_field field,
				     const char *format, ...)
{
	char text[256], ascii[81];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);
	to_ascii(ascii, edf_field_width(field) + 1, text);
	memcpy(header->bytes + edf_field_offset(field, header->signal, header->signal_count), ascii,
	       strlen(ascii));
}

/* A 24-bit converter keeps its own step, so that its codes are stored as they are. */
static double choose_step(const struct channel_format *channel)
{
	double codes = channel->step > 0 ? channel->full_scale / channel->step : 0;

	if (codes > MAX_CODE / 2.0 && codes < MAX_CODE + 2)
		return channel->step;
	return clamp(channel->full_scale ?: BDF_DEFAULT_FULL_SCALE, 1e-3, 9999999) / MAX_CODE;
}

/* The header has eight characters for each limit, sign included, so the range is rounded down. */
static void put_range(struct header *header, double step)
{
	double limit = MIN(step * (MAX_CODE + 1), 9999999);
	int decimals = MAX(0, 6 - snprintf(NULL, 0, "%.0f", floor(limit)));
	double places = pow(10, decimals);
	double physical = floor(limit * places + 1e-6) / places;
	int digital = MIN(round(physical / step), MAX_CODE);

	put_field(header, EDF_PHYSICAL_MIN, "%.*f", decimals, -physical);
	put_field(header, EDF_PHYSICAL_MAX, "%.*f", decimals, physical);
	put_field(header, EDF_DIGITAL_MIN, "%d", -digital);
	put_field(header, EDF_DIGITAL_MAX, "%d", digital);
}

static void put_identity(struct header *header, const char *person, const char *started)
{
	static const char months[] = "JANFEBMARAPRMAYJUNJULAUGSEPOCTNOVDEC";
	time_t seconds = time(NULL);
	char name[72];
	struct tm now;

	to_ascii(name, sizeof(name), person && *person ? person : "X");
	for (char *at = name; (at = strchr(at, ' '));)
		*at = '_';
	put_field(header, EDF_PERSON, "X X X %s", name);

	/* A board with no clock starts in 1970, and the format starts in 1985. */
	localtime_r(&seconds, &now);
	if (started && !strptime(started, "%Y-%m-%d %H:%M:%S", &now))
		now.tm_year = 0;
	if (now.tm_year < 85 || now.tm_year > 184) {
		now = (struct tm){ .tm_year = 85, .tm_mday = 1 };
		put_field(header, EDF_RECORDING, "Startdate X X X " EDF_OUR_EQUIPMENT);
	} else {
		put_field(header, EDF_RECORDING, "Startdate %02d-%.3s-%d X X " EDF_OUR_EQUIPMENT,
			  now.tm_mday, months + 3 * now.tm_mon, 1900 + now.tm_year);
	}
	put_field(header, EDF_DATE, "%02d.%02d.%02d", now.tm_mday, now.tm_mon + 1,
		  now.tm_year % 100);
	put_field(header, EDF_TIME, "%02d.%02d.%02d", now.tm_hour, now.tm_min, MIN(now.tm_sec, 59));
}

static int write_header(struct bdf_writer *writer, const struct channel_format *channels,
			const char *person, const char *started)
{
	_cleanup_(freep) char *bytes = xcalloc(1, writer->header_bytes);
	struct header header = { bytes, 0, writer->channel_count + 1 };

	memset(bytes, ' ', writer->header_bytes);
	memcpy(bytes, BDF_MAGIC, edf_field_width(EDF_VERSION));
	put_identity(&header, person, started);
	put_field(&header, EDF_HEADER_BYTES, "%zu", writer->header_bytes);
	put_field(&header, EDF_SUBTYPE, "BDF+C");
	put_field(&header, EDF_RECORDS, "0");
	put_field(&header, EDF_RECORD_SECONDS, "%.7g", writer->record_microseconds / 1e6);
	put_field(&header, EDF_SIGNALS, "%zu", header.signal_count);
	for (; header.signal < writer->channel_count; header.signal++) {
		put_field(&header, EDF_LABEL, "%s", channels[header.signal].label);
		put_field(&header, EDF_UNIT, "%s", channels[header.signal].unit);
		put_range(&header, writer->steps[header.signal]);
		put_field(&header, EDF_SAMPLES, "%zu", writer->record_frames);
	}
	put_field(&header, EDF_LABEL, "BDF Annotations");
	put_field(&header, EDF_PHYSICAL_MIN, "-1");
	put_field(&header, EDF_PHYSICAL_MAX, "1");
	put_field(&header, EDF_DIGITAL_MIN, "%d", -MAX_CODE - 1);
	put_field(&header, EDF_DIGITAL_MAX, "%d", MAX_CODE);
	put_field(&header, EDF_SAMPLES, "%zu", writer->annotation_bytes / SAMPLE_BYTES);
	return file_write_all(writer->fd, bytes, writer->header_bytes);
}

static int write_record_count(int fd, uint64_t records)
{
	char text[24];

	snprintf(text, sizeof(text), "%-8llu", (unsigned long long)records);
	if (pwrite(fd, text, edf_field_width(EDF_RECORDS), edf_field_offset(EDF_RECORDS, 0, 0)) < 0)
		return -errno;
	return 0;
}

static void *flush_until_closed(void *data)
{
	struct bdf_writer *writer = data;
	_cleanup_(freep) char *path = xstrdup(writer->path);
	_cleanup_(closep) int folder = open(dirname(path), O_RDONLY | O_CLOEXEC);

	/* So that the file's name survives a power cut. Not every file system can do this. */
	fsync(folder);
	while (TEMP_FAILURE_RETRY(sem_wait(&writer->flush_wanted)) == 0 && !writer->closing) {
		if (fdatasync(writer->fd) < 0)
			writer->flush_errno = errno;
	}
	return NULL;
}

static int start_flusher(struct bdf_writer *writer)
{
	sigset_t all, before;
	int code;

	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &before);
	code = pthread_create(&writer->flusher, NULL, flush_until_closed, writer);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	writer->flusher_runs = code == 0;
	return -code;
}

int bdf_writer_open(const char *path, double rate, const struct channel_format *channels,
		    size_t channel_count, const char *person, const char *started,
		    struct bdf_writer **ret, struct error *error)
{
	size_t annotation_bytes = SAMPLE_BYTES * (200 + 20 * channel_count);
	size_t frames = MAX(1, round(rate));
	struct bdf_writer *writer;
	int r, fd;

	while (frames * channel_count * SAMPLE_BYTES + annotation_bytes > MAX_RECORD_BYTES)
		frames /= 2;
	fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0640);
	if (fd < 0)
		return fail_file(error, errno, "create", path);
	flock(fd, LOCK_EX | LOCK_NB); /* makes edf_repair() refuse the file */

	writer = new0(struct bdf_writer, 1);
	writer->path = xstrdup(path);
	writer->fd = fd;
	writer->channel_count = channel_count;
	writer->record_frames = frames;
	writer->record_microseconds = llround(1e6 * frames / rate);
	writer->header_bytes = (channel_count + 2) * EDF_BLOCK;
	writer->annotation_bytes = annotation_bytes;
	writer->record_bytes = frames * channel_count * SAMPLE_BYTES + annotation_bytes;
	writer->record = xcalloc(1, writer->record_bytes);
	writer->steps = new0(double, channel_count);
	for (size_t i = 0; i < channel_count; i++)
		writer->steps[i] = choose_step(&channels[i]);
	sem_init(&writer->flush_wanted, 0, 0);

	r = write_header(writer, channels, person, started);
	if (r >= 0)
		r = start_flusher(writer);
	if (r < 0) {
		bdf_writer_close(writer);
		return fail_file(error, -r, "write", path);
	}
	*ret = writer;
	return 0;
}

int bdf_writer_sync(struct bdf_writer *writer, struct error *error)
{
	int code = fdatasync(writer->fd) < 0 ? errno : writer->flush_errno;

	return code ? fail_file(error, code, "write", writer->path) : 0;
}

void bdf_writer_close(struct bdf_writer *writer)
{
	if (!writer)
		return;
	if (writer->flusher_runs) {
		writer->closing = true;
		sem_post(&writer->flush_wanted);
		pthread_join(writer->flusher, NULL);
	}
	if (!writer->records)
		unlink(writer->path);
	sem_destroy(&writer->flush_wanted);
	close(writer->fd);
	free(writer->steps);
	free(writer->record);
	free(writer->path);
	free(writer);
}

static void move_annotations_to_record(struct bdf_writer *writer)
{
	char *list = (char *)writer->record + writer->record_bytes - writer->annotation_bytes;
	unsigned long long onset = writer->records * writer->record_microseconds;
	size_t taken = 0, used;

	memset(list, 0, writer->annotation_bytes);
	used = 1 + snprintf(list, TIMEKEEPING_BYTES, "+%llu.%06llu%c%c", onset / 1000000,
			    onset % 1000000, EDF_TEXT_MARK, EDF_TEXT_MARK);
	while (taken < writer->queued &&
	       used + taken + strlen(writer->queue + taken) < writer->annotation_bytes)
		taken += strlen(writer->queue + taken) + 1;
	memcpy(list + used, writer->queue, taken);
	writer->queued -= taken;
	memmove(writer->queue, writer->queue + taken, writer->queued);
}

static int write_record(struct bdf_writer *writer, struct error *error)
{
	off_t end = writer->header_bytes + writer->records * writer->record_bytes;
	int r;

	move_annotations_to_record(writer);
	writer->filled = 0;
	r = file_write_all(writer->fd, writer->record, writer->record_bytes);
	if (r >= 0)
		r = write_record_count(writer->fd, writer->records + 1);
	if (r < 0) {
		/* EDFlib refuses a file that ends in part of a record. */
		if (ftruncate(writer->fd, end) < 0)
			return fail_file(error, errno, "shorten", writer->path);
		return fail_file(error, -r, "write", writer->path);
	}
	writer->records++;
	sem_post(&writer->flush_wanted);
	return writer->flush_errno ? fail_file(error, writer->flush_errno, "write", writer->path) :
				     0;
}

int bdf_writer_add(struct bdf_writer *writer, const double *values, struct error *error)
{
	for (size_t i = 0; i < writer->channel_count; i++) {
		uint8_t *to = writer->record +
			      (i * writer->record_frames + writer->filled) * SAMPLE_BYTES;
		double value = isnan(values[i]) ? 0 : values[i];
		uint32_t code = lrint(clamp(value / writer->steps[i], -MAX_CODE - 1, MAX_CODE));

		to[0] = code;
		to[1] = code >> 8;
		to[2] = code >> 16;
	}
	return ++writer->filled < writer->record_frames ? 0 : write_record(writer, error);
}

size_t bdf_writer_frames_to_go(const struct bdf_writer *writer)
{
	return writer->record_frames - writer->filled;
}

size_t bdf_writer_record_frames(const struct bdf_writer *writer)
{
	return writer->record_frames;
}

bool bdf_writer_annotate(struct bdf_writer *writer, double start, double length, const char *text)
{
	double period = writer->record_microseconds / 1e6 / writer->record_frames;
	char *to = writer->queue + writer->queued;

	if (writer->queued + ANNOTATION_BYTES > QUEUE_BYTES)
		return false;
	snprintf(to, ANNOTATION_BYTES, "+%.6f%c%.6f%c", start * period, EDF_DURATION_MARK,
		 length * period, EDF_TEXT_MARK);
	text_append(to, ANNOTATION_BYTES - 1, "%s", text);
	text_make_printable(strchr(to, EDF_TEXT_MARK) + 1);
	text_append(to, ANNOTATION_BYTES, "%c", EDF_TEXT_MARK);
	writer->queued += strlen(to) + 1;
	return true;
}

size_t bdf_writer_backlog(const struct bdf_writer *writer)
{
	return howmany(writer->queued,
		       writer->annotation_bytes - TIMEKEEPING_BYTES - ANNOTATION_BYTES);
}

bool bdf_writer_queue_is_half_full(const struct bdf_writer *writer)
{
	return writer->queued > QUEUE_BYTES / 2;
}

int edf_repair(const char *path, double *seconds, struct error *error)
{
	_cleanup_(closep) int fd = open(path, O_RDWR | O_CLOEXEC);
	_cleanup_(freep) struct edf_header *header = NULL;
	struct reader reader = { .path = path,
				 .options = &(struct recording_options){ .quiet = true } };
	uint64_t records;
	int r;

	if (fd < 0)
		return fail_file(error, errno, "open", path);
	if (flock(fd, LOCK_EX | LOCK_NB) < 0 && errno == EWOULDBLOCK)
		return fail(error, EBUSY, "%s: it is still being recorded. Stop that first.", path);
	header = new0(struct edf_header, 1);
	r = edf_header_read(fd, header, &reader, error);
	free(reader.details.signals);
	if (r < 0)
		return fail_at(error, r, "%s", path);

	records = (lseek(fd, 0, SEEK_END) - header->header_bytes) / header->record_bytes;
	if (records == 0)
		return fail(
			error, ENODATA,
			"%s: it has no whole record, and is left as it is. bioinput can read it.",
			path);
	if (ftruncate(fd, header->header_bytes + records * header->record_bytes) < 0 ||
	    write_record_count(fd, records) < 0 || fsync(fd) < 0)
		return fail_file(error, errno, "write", path);
	*seconds = records * header->record_seconds;
	return 0;
}
