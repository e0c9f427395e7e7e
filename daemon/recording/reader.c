// SPDX-License-Identifier: GPL-2.0-or-later
#include "recording/reader.h"

#include <stdarg.h>

#include "base/alloc.h"
#include "base/log.h"
#include "base/text.h"

void *reader_new(size_t size, const struct reader_operations *operations, const char *path,
		 const struct recording_options *options)
{
	struct reader *reader = xcalloc(1, size);

	reader->operations = operations;
	reader->path = path;
	reader->options = options;
	return reader;
}

void reader_close(struct reader *reader)
{
	if (!reader)
		return;
	reader->operations->close(reader);
	free(reader->details.signals);
	free(reader);
}

void reader_warn(const struct reader *reader, const char *format, ...)
{
	char message[400];
	va_list arguments;

	if (reader->options->quiet)
		return;
	va_start(arguments, format);
	vsnprintf(message, sizeof(message), format, arguments);
	va_end(arguments);
	text_make_printable(message);
	log_warning("%s: %s", reader->path, message);
}

double microvolts_in(const char *unit)
{
	/* The micro sign, the Greek letter, and the sign in Latin-1 and Shift JIS. */
	static const struct {
		const char *prefix;
		double microvolts;
	} prefixes[] = {
		{ "n", 1e-3 },	 { "nano", 1e-3 }, { "u", 1 },	  { "micro", 1 },
		{ "\u00b5", 1 }, { "\u03bc", 1 },  { "\xb5", 1 }, { "\x83\xca", 1 },
		{ "m", 1e3 },	 { "milli", 1e3 }, { "", 1e6 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(prefixes); i++) {
		const char *rest = text_after(unit, prefixes[i].prefix);

		if (rest &&
		    (strcaseeq(rest, "V") || strcaseeq(rest, "volt") || strcaseeq(rest, "volts")))
			return prefixes[i].microvolts;
	}
	return 0;
}

void signal_set_unit(struct recording_signal *signal, const char *unit)
{
	double microvolts = microvolts_in(unit);

	signal->gain = microvolts ?: 1;
	signal->format.full_scale *= signal->gain;
	signal->format.step *= signal->gain;
	copy_file_text(signal->format.unit, sizeof(signal->format.unit), microvolts ? "uV" : unit);
}
