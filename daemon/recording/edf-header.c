// SPDX-License-Identifier: GPL-2.0-or-later
#include "recording/edf-header.h"

#include <math.h>

#include "base/alloc.h"
#include "base/text.h"

#define FIELD_SIZE 81
#define CURE "The header is damaged: copy or export the file again."

static const struct {
	size_t width;
	const char *name;
} fields[] = {
	[EDF_VERSION] = { 8 },
	[EDF_PERSON] = { 80 },
	[EDF_RECORDING] = { 80 },
	[EDF_DATE] = { 8 },
	[EDF_TIME] = { 8 },
	[EDF_HEADER_BYTES] = { 8 },
	[EDF_SUBTYPE] = { 44 },
	[EDF_RECORDS] = { 8 },
	[EDF_RECORD_SECONDS] = { 8, "length of a record" },
	[EDF_SIGNALS] = { 4, "number of signals" },
	[EDF_LABEL] = { 16 },
	[EDF_TRANSDUCER] = { 80 },
	[EDF_UNIT] = { 8 },
	[EDF_PHYSICAL_MIN] = { 8, "physical minimum" },
	[EDF_PHYSICAL_MAX] = { 8, "physical maximum" },
	[EDF_DIGITAL_MIN] = { 8, "digital minimum" },
	[EDF_DIGITAL_MAX] = { 8, "digital maximum" },
	[EDF_FILTERS] = { 80 },
	[EDF_SAMPLES] = { 8, "number of samples" },
};

struct parser {
	const char *bytes;
	size_t signal_count, signal;
	char text[FIELD_SIZE]; /* the field last read */
};

size_t edf_field_width(enum edf_field field)
{
	return fields[field].width;
}

size_t edf_field_offset(enum edf_field field, size_t signal, size_t signal_count)
{
	size_t offset = field >= EDF_LABEL ? signal * fields[field].width : 0;

	for (enum edf_field before = 0; before < field; before++)
		offset += fields[before].width * (before >= EDF_LABEL ? signal_count : 1);
	return offset;
}

static char *field_text(struct parser *parser, enum edf_field field)
{
	size_t offset = edf_field_offset(field, parser->signal, parser->signal_count);

	memcpy(parser->text, parser->bytes + offset, fields[field].width);
	parser->text[fields[field].width] = '\0';
	return text_trim(parser->text);
}

static int field_number(struct parser *parser, enum edf_field field, double least, double most,
			double *number, struct error *error)
{
	const char *text = field_text(parser, field);

	if (text_to_number(text, number) && *number >= least && *number <= most)
		return 0;
	return fail(error, EINVAL, "the %s is \"%s\", not a number from %.8g to %.8g. " CURE,
		    fields[field].name, text, least, most);
}

static int parse_range(struct parser *parser, struct reader *reader, struct edf_signal *layout,
		       struct recording_signal *signal, struct error *error)
{
	double limits[4] = { 0 }, physical_span, digital_span;
	bool blank = false;

	for (size_t i = 0; i < ARRAY_SIZE(limits); i++) {
		if (!*field_text(parser, EDF_PHYSICAL_MIN + i))
			blank = true;
		else if (field_number(parser, EDF_PHYSICAL_MIN + i, -1e12, 1e12, &limits[i],
				      error) < 0)
			return -EINVAL;
	}
	physical_span = limits[1] - limits[0];
	digital_span = limits[3] - limits[2];
	if (blank || physical_span == 0 || fabs(digital_span) < 1) {
		reader_warn(reader, "\"%s\" has no range, so it is read as converter codes.",
			    signal->format.label);
		layout->scale = signal->format.step = 1;
		signal_set_unit(signal, "codes");
		return 0;
	}
	layout->scale = physical_span / digital_span;
	/* In this form it is exactly 0 for a symmetric range. */
	layout->zero = (limits[0] * limits[3] - limits[1] * limits[2]) / digital_span;
	signal->format.step = fabs(layout->scale);
	signal->format.full_scale = MAX(fabs(limits[0]), fabs(limits[1]));
	signal_set_unit(signal, field_text(parser, EDF_UNIT));
	return 0;
}

static void set_label(struct channel_format *format, char *label, size_t number)
{
	/* BCI2000 pads with dots. */
	for (size_t end = strlen(label); end > 0 && label[end - 1] == '.'; end--)
		label[end - 1] = '\0';

	if (*label)
		copy_file_text(format->label, sizeof(format->label), label);
	else
		snprintf(format->label, sizeof(format->label), "ch%zu", number);
}

static int parse_signal(struct parser *parser, struct edf_header *header, struct reader *reader,
			struct error *error)
{
	struct recording_details *details = &reader->details;
	struct recording_signal *signal = &details->signals[details->signal_count];
	struct edf_signal layout = { .offset = header->record_bytes };
	double samples;
	char *label;
	int r = field_number(parser, EDF_SAMPLES, 0, 99999999, &samples, error);

	if (r < 0 || samples < 1)
		return r;
	layout.samples = samples;
	header->record_bytes += (uint64_t)layout.samples * header->sample_bytes;

	label = field_text(parser, EDF_LABEL);
	if (text_after(label, "EDF Annotation") || text_after(label, "BDF Annotation")) {
		header->annotation_signals[header->annotation_signal_count++] = layout;
		return 0;
	}
	set_label(&signal->format, label, details->signal_count + 1);
	signal->auxiliary = strcaseeq(label, "Status");
	signal->rate = layout.samples / header->record_seconds;
	if (signal->rate > RECORDING_MAX_RATE)
		return fail(error, EINVAL, "its rate, %g Hz, is over the limit of %.0f. " CURE,
			    signal->rate, RECORDING_MAX_RATE);
	r = parse_range(parser, reader, &layout, signal, error);
	header->signals[details->signal_count++] = layout;
	return r;
}

/* Three numbers of two digits each, whatever stands between them. */
static bool parse_triple(const char *text, int numbers[3])
{
	for (size_t i = 0; i < 3; i++) {
		char *end;

		numbers[i] = clamp(strtol(text, &end, 10), 0, 99);
		if (end == text)
			return false;
		text = *end ? end + 1 : end;
	}
	return true;
}

static void parse_identity(struct parser *parser, struct reader *reader, bool is_plus)
{
	struct recording_details *details = &reader->details;
	char code[FIELD_SIZE], name[FIELD_SIZE];
	const char *text = field_text(parser, EDF_PERSON);
	int date[3], time[3];

	/* EDF+ has "code sex birthday name", with X for unknown and underscores for spaces. */
	if (is_plus && sscanf(text, "%80s %*s %*s %80s", code, name) == 2) {
		text = !streq(name, "X") ? name : !streq(code, "X") ? code : "";
		for (char *at = name; (at = strchr(at, '_'));)
			*at = ' ';
	}
	copy_file_text(details->person, sizeof(details->person), text);

	text = field_text(parser, EDF_RECORDING);
	reader->from_recorder = strstr(text, " " EDF_OUR_EQUIPMENT);
	if (!text_after(text, "Startdate X") && parse_triple(field_text(parser, EDF_DATE), date) &&
	    parse_triple(field_text(parser, EDF_TIME), time))
		snprintf(details->started, sizeof(details->started), "%d-%02d-%02d %02d:%02d:%02d",
			 date[2] + (date[2] < 85 ? 2000 : 1900), date[1], date[0], time[0], time[1],
			 time[2]);
}

/* Trusts the file's size over the header, which is out of date if the recorder was killed. */
static int measure_data(struct parser *parser, struct edf_header *header, struct reader *reader,
			uint64_t file_bytes, struct error *error)
{
	double stated_records, stated_header_bytes;
	uint64_t whole_records;

	if (!text_to_number(field_text(parser, EDF_RECORDS), &stated_records))
		stated_records = -1;
	/* The header's stated size is often wrong. It counts only if the file's size agrees. */
	if (text_to_number(field_text(parser, EDF_HEADER_BYTES), &stated_header_bytes) &&
	    stated_header_bytes > header->header_bytes && stated_records > 0 &&
	    stated_header_bytes + stated_records * header->record_bytes == file_bytes)
		header->header_bytes = stated_header_bytes;
	header->data_bytes = file_bytes - header->header_bytes;
	whole_records = header->data_bytes / header->record_bytes;
	if (stated_records == whole_records)
		header->data_bytes = whole_records * header->record_bytes;
	if (header->data_bytes == 0)
		return fail(error, ENODATA,
			    "it has a header but no samples. Copy or record it again.");
	if (stated_records > whole_records)
		reader_warn(reader, "it is cut short, at %g s of %g s. What is there is read.",
			    whole_records * header->record_seconds,
			    stated_records * header->record_seconds);
	else if (stated_records != whole_records)
		reader_warn(reader, "its header was left unfinished. All %g s are read.",
			    whole_records * header->record_seconds);
	return 0;
}

static int parse(struct parser *parser, struct edf_header *header, struct reader *reader,
		 struct error *error)
{
	static const char *const kinds[2][2] = { { "EDF", "EDF+" }, { "BDF", "BDF+" } };
	bool is_bdf =
		parser->bytes[0] == BDF_MAGIC[0] || text_after(parser->bytes + 1, &BDF_MAGIC[1]);
	const char *subtype = field_text(parser, EDF_SUBTYPE);
	bool is_plus = text_after(subtype, "EDF+") || text_after(subtype, "BDF+");
	int r;

	header->sample_bytes = is_bdf ? 3 : 2;
	header->discontinuous = is_plus && subtype[4] == 'D';
	reader->details.kind = kinds[is_bdf][is_plus];
	parse_identity(parser, reader, is_plus);
	r = field_number(parser, EDF_RECORD_SECONDS, 0, 1e7, &header->record_seconds, error);
	if (r < 0)
		return r;
	if (header->record_seconds == 0)
		return fail(error, ENODATA,
			    "its records last 0 s, as in a file of annotations alone. Open the "
			    "file that has the signals.");

	reader->details.signals = new0(struct recording_signal, parser->signal_count);
	for (; parser->signal < parser->signal_count; parser->signal++) {
		r = parse_signal(parser, header, reader, error);
		if (r < 0)
			return fail_at(error, r, "signal %zu", parser->signal + 1);
	}
	if (!reader->details.signal_count)
		return fail(error, ENODATA, "it has no signals. Open the file that has them.");
	return 0;
}

bool edf_is_header(const char *start, size_t size)
{
	size_t width = fields[EDF_VERSION].width;

	/* A table of numbers can start as EDF does, but soon has a newline. */
	return size >= width &&
	       (memcmp(start, BDF_MAGIC, width) == 0 ||
		(memcmp(start, "0       ", width) == 0 && !memchr(start, '\n', size)));
}

static int read_start(int fd, char *to, size_t size, struct error *error)
{
	ssize_t got = pread(fd, to, size, 0);

	if (got < 0)
		return fail(error, errno, "cannot read: %m. Check the disk.");
	if ((size_t)got < size)
		return fail(error, ENODATA,
			    "it is cut short inside its header, at byte %zd. Copy it again.", got);
	return 0;
}

int edf_header_read(int fd, struct edf_header *header, struct reader *reader, struct error *error)
{
	_cleanup_(freep) char *bytes = xcalloc(RECORDING_MAX_SIGNALS + 1, EDF_BLOCK);
	struct parser parser = { .bytes = bytes };
	double count = 0;
	int r = read_start(fd, bytes, EDF_BLOCK, error);

	if (r >= 0)
		r = field_number(&parser, EDF_SIGNALS, 1, RECORDING_MAX_SIGNALS, &count, error);
	if (r < 0)
		return r;
	parser.signal_count = count;

	header->header_bytes = (parser.signal_count + 1) * EDF_BLOCK;
	r = read_start(fd, bytes, header->header_bytes, error);
	if (r >= 0)
		r = parse(&parser, header, reader, error);
	if (r < 0)
		return r;
	return measure_data(&parser, header, reader,
			    MAX(lseek(fd, 0, SEEK_END), (off_t)header->header_bytes), error);
}
