// SPDX-License-Identifier: GPL-2.0-or-later
#include "doctor/probes.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <stdarg.h>

#include "base/text.h"

struct answer probe_file(const char *format, ...)
{
	_cleanup_(fclosep) FILE *file = NULL;
	struct answer answer = {};
	char path[PATH_MAX];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(path, sizeof(path), format, arguments);
	va_end(arguments);
	file = fopen(path, "re");
	if (file && fgets(answer.text, sizeof(answer.text), file))
		answer.text[strcspn(answer.text, "\n")] = '\0';
	return answer;
}

static struct answer link_target(const char *path)
{
	struct answer answer = {};

	if (readlink(path, answer.text, sizeof(answer.text) - 1) < 0)
		answer.text[0] = '\0';
	return answer;
}

struct answer probe_driver(const char *device)
{
	struct answer answer, target;
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/driver", device);
	target = link_target(path);
	TEXT_COPY(answer.text, basename(target.text));
	return answer;
}

struct answer probe_reader(const char *node)
{
	_cleanup_(globfree) glob_t links = {};
	struct answer answer = {};

	glob("/proc/[0-9]*/fd/*", GLOB_NOSORT, NULL, &links);
	for (size_t i = 0; i < links.gl_pathc && !answer.text[0]; i++) {
		long process = strtol(links.gl_pathv[i] + strlen("/proc/"), NULL, 10);

		if (streq(link_target(links.gl_pathv[i]).text, node))
			TEXT_APPEND(answer.text, "%s (process %ld)",
				    probe_file("/proc/%ld/comm", process).text, process);
	}
	return answer;
}

int probe_log_open(void)
{
	int log = open("/dev/kmsg", O_RDONLY | O_NONBLOCK | O_CLOEXEC);

	if (log >= 0)
		lseek(log, 0, SEEK_END);
	return log;
}

/* A record reads "3,512,1000,-;ads129x spi0.0: error -EIO: message", then more lines. */
static const char *complaint_in(char *record)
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

struct answer probe_log_complaint(int log)
{
	struct answer answer = {};
	char record[8192];
	ssize_t size;

	/* EPIPE means that older records have been overwritten. */
	while ((size = read(log, record, sizeof(record) - 1)) > 0 || (size < 0 && errno == EPIPE)) {
		const char *complaint;

		record[MAX(size, 0)] = '\0';
		complaint = complaint_in(record);
		if (complaint)
			TEXT_COPY(answer.text, complaint);
	}
	return answer;
}
