// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/text-file.h"

#include <fcntl.h>
#include <stdarg.h>

#include "base/alloc.h"
#include "base/text.h"

#define BYTE_ORDER_MARK "\ufeff"
#define REPLACEMENT_CHARACTER 0xfffd

enum encoding {
	ENCODING_BYTES,
	ENCODING_UTF16_LE,
	ENCODING_UTF16_BE,
};

struct text_file {
	char *path;
	int fd;
	const char *memory; /* what is left to read, where there is no @fd */
	int read_errno;
	enum encoding encoding;
	size_t max_bytes, total_bytes;
	unsigned int line_number;
	bool after_carriage_return, line_was_whole;
	size_t used, filled;
	unsigned char buffer[16384];
	char line[TEXT_LINE_SIZE];
};

static int next_byte(struct text_file *file)
{
	if (file->memory)
		return *file->memory ? (unsigned char)*file->memory++ : EOF;
	if (file->used == file->filled) {
		ssize_t got =
			TEMP_FAILURE_RETRY(read(file->fd, file->buffer, sizeof(file->buffer)));

		if (got <= 0) {
			file->read_errno = got < 0 ? errno : 0;
			return EOF;
		}
		file->used = 0;
		file->filled = got;
		file->total_bytes += got;
	}
	return file->buffer[file->used++];
}

static int next_unit(struct text_file *file)
{
	int first = next_byte(file), second;

	if (file->encoding == ENCODING_BYTES || first == EOF)
		return first;
	second = next_byte(file);
	if (second == EOF)
		return EOF;
	return file->encoding == ENCODING_UTF16_LE ? second << 8 | first : first << 8 | second;
}

static uint32_t finish_character(struct text_file *file, int unit)
{
	int low;

	if ((unit & 0xf800) != 0xd800)
		return unit;
	low = next_unit(file);
	if (unit >= 0xdc00 || (low & ~0x3ff) != 0xdc00)
		return REPLACEMENT_CHARACTER;
	return 0x10000 + ((unit & 0x3ff) << 10 | (low & 0x3ff));
}

static enum encoding find_encoding(const unsigned char *start, size_t size)
{
	if (size < 2)
		return ENCODING_BYTES;
	if ((start[0] == 0xff && start[1] == 0xfe) || (start[0] && !start[1]))
		return ENCODING_UTF16_LE;
	if ((start[0] == 0xfe && start[1] == 0xff) || (!start[0] && start[1]))
		return ENCODING_UTF16_BE;
	return ENCODING_BYTES;
}

int text_file_open(const char *path, size_t max_bytes, struct text_file **ret, struct error *error)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC);
	struct text_file *file;

	if (fd < 0)
		return fail_file(error, errno, "open", path);

	file = new0(struct text_file, 1);
	file->path = xstrdup(path);
	file->fd = fd;
	file->max_bytes = max_bytes;
	next_byte(file);
	file->used = 0;
	file->encoding = find_encoding(file->buffer, file->filled);
	*ret = file;
	return 0;
}

struct text_file *text_file_from_memory(const char *path, const char *text)
{
	struct text_file *file = new0(struct text_file, 1);

	file->path = xstrdup(path);
	file->fd = -1;
	file->memory = text;
	return file;
}

void text_file_close(struct text_file *file)
{
	if (!file)
		return;
	closep(&file->fd);
	free(file->path);
	free(file);
}

int text_file_next(struct text_file *file, char **line, struct error *error)
{
	size_t length = 0;
	int unit = next_unit(file);

	file->line_number++;
	if (file->after_carriage_return && unit == '\n')
		unit = next_unit(file);
	for (; unit != EOF && unit != '\n' && unit != '\r'; unit = next_unit(file)) {
		if (unit == 0)
			return text_file_fail(file, error,
					      "this is not text. Save it as UTF-8 or UTF-16.");
		if (length >= TEXT_LINE_MAX)
			return text_file_fail(file, error,
					      "the line is longer than %d bytes. Split it, or "
					      "check that this is the right file.",
					      TEXT_LINE_MAX);
		if (file->encoding == ENCODING_BYTES)
			file->line[length++] = unit;
		else
			length += utf8_encode(finish_character(file, unit), file->line + length);
	}
	if (file->read_errno)
		return fail_file(error, file->read_errno, "read", file->path);
	if (file->max_bytes && file->total_bytes > file->max_bytes)
		return fail_too_large(error, file->path, file->max_bytes);

	file->after_carriage_return = unit == '\r';
	file->line_was_whole = unit != EOF;
	file->line[length] = '\0';
	*line = file->line;
	while (text_after(*line, BYTE_ORDER_MARK))
		*line += strlen(BYTE_ORDER_MARK);
	return unit != EOF || length > 0;
}

const char *text_file_path(const struct text_file *file)
{
	return file->path;
}

unsigned int text_file_line_number(const struct text_file *file)
{
	return file->line_number;
}

bool text_file_line_was_whole(const struct text_file *file)
{
	return file->line_was_whole;
}

int text_file_fail(const struct text_file *file, struct error *error, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(error->message, sizeof(error->message), format, arguments);
	va_end(arguments);
	return fail_at(error, -EINVAL, "%s:%u", file->path, file->line_number);
}
