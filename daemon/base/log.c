// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/log.h"

#include <errno.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <sys/socket.h>
#include <sys/stat.h>

static atomic_bool debug_wanted;

void log_set_debug(bool wanted)
{
	debug_wanted = wanted;
}

static bool logging_to_journal(void)
{
	const char *stream = getenv("JOURNAL_STREAM");
	const char *inode = stream ? strchr(stream, ':') : NULL;
	struct stat status;

	return inode && fstat(STDERR_FILENO, &status) == 0 &&
	       status.st_ino == strtoull(inode + 1, NULL, 10);
}

void log_silence_libraries(void)
{
	if (logging_to_journal())
		stderr = fopen("/dev/null", "we") ?: stderr;
}

void log_message(int priority, const char *format, ...)
{
	char text[900], line[sizeof(text) + 8];
	va_list arguments;

	if (priority == LOG_DEBUG && !debug_wanted)
		return;
	va_start(arguments, format);
	vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);

	if (logging_to_journal()) {
		int length = snprintf(line, sizeof(line), "<%d>%s\n", priority, text);

		/* A stalled journal loses a message; it must not hold up a click. */
		send(STDERR_FILENO, line, length, MSG_DONTWAIT | MSG_NOSIGNAL);
	} else {
		fprintf(stderr, "%s: %s\n", program_invocation_short_name, text);
	}
}
