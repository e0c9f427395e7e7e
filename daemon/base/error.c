// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"

#include <stdarg.h>

#include "base/text.h"

int fail(struct error *error, int code, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(error->message, sizeof(error->message), format, arguments);
	va_end(arguments);
	/* Messages quote users' files, and go to terminals and the bus. */
	text_make_printable(error->message);
	return -code;
}

int fail_at(struct error *error, int result, const char *format, ...)
{
	struct error cause = *error;
	struct error place;
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(place.message, sizeof(place.message), format, arguments);
	va_end(arguments);
	return fail(error, -result, "%s: %s", place.message, cause.message);
}

static const char *file_cure(int code)
{
	switch (code) {
	case ENOENT:
	case ENOTDIR:
		return "Check the name and the folder.";
	case EACCES:
	case EPERM:
		return "Check its owner and permissions.";
	case EISDIR:
		return "Name a file inside that folder.";
	case EEXIST:
		return "Choose another name.";
	case ENOSPC:
	case EDQUOT:
	case EFBIG:
		return "Free some space on that disk.";
	default:
		return "Check the disk.";
	}
}

int fail_file(struct error *error, int code, const char *verb, const char *path)
{
	return fail(error, code, "%s: cannot %s: %s. %s", path, verb, strerror(code),
		    file_cure(code));
}

int fail_too_large(struct error *error, const char *path, size_t max_bytes)
{
	return fail(error, EFBIG, "%s: larger than %zu KiB. Check that this is the right file.",
		    path, max_bytes / 1024);
}
