// SPDX-License-Identifier: GPL-2.0-or-later
#include "doctor/probes.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <stdarg.h>

#include "base/text.h"

struct probe_text probe_file(const char *format, ...)
{
	_cleanup_(fclosep) FILE *file = NULL;
	struct probe_text result = {};
	char path[PATH_MAX];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(path, sizeof(path), format, arguments);
	va_end(arguments);
	file = fopen(path, "re");
	if (file && fgets(result.text, sizeof(result.text), file))
		result.text[strcspn(result.text, "\n")] = '\0';
	return result;
}

static struct probe_text link_target(const char *path)
{
	struct probe_text result = {};

	if (readlink(path, result.text, sizeof(result.text) - 1) < 0)
		result.text[0] = '\0';
	return result;
}

struct probe_text probe_driver(const char *device)
{
	struct probe_text result, target;
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/driver", device);
	target = link_target(path);
	TEXT_COPY(result.text, basename(target.text));
	return result;
}

struct probe_text probe_reader(const char *node)
{
	_cleanup_(globfree) glob_t links = {};
	struct probe_text result = {};

	glob("/proc/[0-9]*/fd/*", GLOB_NOSORT, NULL, &links);
	for (size_t i = 0; i < links.gl_pathc && !result.text[0]; i++) {
		long process = strtol(links.gl_pathv[i] + strlen("/proc/"), NULL, 10);

		if (streq(link_target(links.gl_pathv[i]).text, node))
			TEXT_APPEND(result.text, "%s (process %ld)",
				    probe_file("/proc/%ld/comm", process).text, process);
	}
	return result;
}

bool probe_is_running(const char *name)
{
	_cleanup_(globfree) glob_t files = {};

	glob("/proc/[0-9]*/comm", GLOB_NOSORT, NULL, &files);
	for (size_t i = 0; i < files.gl_pathc; i++)
		if (streq(probe_file("%s", files.gl_pathv[i]).text, name))
			return true;
	return false;
}

int probe_log_open(void)
{
	int log = open("/dev/kmsg", O_RDONLY | O_NONBLOCK | O_CLOEXEC);

	if (log >= 0)
		lseek(log, 0, SEEK_END);
	return log;
}

/* A record reads "3,512,1000,-;ads129x spi0.0: error -EIO: message", then more lines. */
static const char *driver_error_in(char *record)
{
	const char *text = strchr(record, ';');

	record[strcspn(record, "\n")] = '\0';
	if (!text || !(text_after(text, ";ads129x spi") || text_after(text, ";ads1298 spi")) ||
	    strstr(text, "failed with error"))
		return NULL;
	text = strstr(text, ": ");
	if (text && text_after(text, ": error -"))
		text = strstr(text + 1, ": ");
	return text ? text + 2 : NULL;
}

struct probe_text probe_log_error(int log)
{
	struct probe_text result = {};
	char record[8192];
	ssize_t size;

	/* EPIPE means that older records have been overwritten. */
	while ((size = read(log, record, sizeof(record) - 1)) > 0 || (size < 0 && errno == EPIPE)) {
		const char *message;

		record[MAX(size, 0)] = '\0';
		message = driver_error_in(record);
		if (message)
			TEXT_COPY(result.text, message);
	}
	return result;
}
