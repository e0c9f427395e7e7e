/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Lines of a text file as people save it: UTF-8 or UTF-16, with or without a byte-order mark,
 * and with any line ending. Bytes of a legacy code page pass through unchanged.
 */

#include "base/error.h"

#define TEXT_LINE_MAX 65536
#define TEXT_LINE_SIZE (TEXT_LINE_MAX + 4) /* the last character may reach past the limit */

struct text_file;

/* Refuses to read past @max_bytes; 0 sets no limit. Pipes work. */
int text_file_open(const char *path, size_t max_bytes, struct text_file **ret, struct error *error);
/* Reads @text, which must outlive it, as if the file at @path held that. */
struct text_file *text_file_from_memory(const char *path, const char *text);
void text_file_close(struct text_file *file);
DEFINE_CLEANUP(struct text_file *, text_file_close)

/* Returns 1, or 0 at the end. The line has no ending, and is the caller's until the next call. */
int text_file_next(struct text_file *file, char **line, struct error *error);
const char *text_file_path(const struct text_file *file);
unsigned int text_file_line_number(const struct text_file *file);
/* False if the file ended in the middle of the last line read. */
bool text_file_line_was_whole(const struct text_file *file);

/* fail(), with "path:line: " before the message; returns -EINVAL. */
int text_file_fail(const struct text_file *file, struct error *error, const char *format, ...)
	_printf_(3, 4);
