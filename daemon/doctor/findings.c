// SPDX-License-Identifier: GPL-2.0-or-later
#include "doctor/findings.h"

#include <stdarg.h>
#include <sys/ioctl.h>

#include "base/text.h"

#define TEXT_COLUMN 22

/* A pipe gets one line for each finding, and a terminal gets them wrapped to its width. */
static size_t text_width(FILE *out)
{
	struct winsize size;

	if (ioctl(fileno(out), TIOCGWINSZ, &size) < 0 || size.ws_col < 2 * TEXT_COLUMN)
		return SIZE_MAX;
	return size.ws_col - TEXT_COLUMN - 1;
}

static void print_wrapped(FILE *out, const char *text)
{
	size_t width = text_width(out);
	const char *gap;

	while (strlen(text) > width && (gap = memrchr(text, ' ', width + 1))) {
		fprintf(out, "%.*s\n%*s", (int)(gap - text), text, TEXT_COLUMN, "");
		text = gap + 1;
	}
	fprintf(out, "%s\n", text);
}

bool finding(struct findings *findings, enum verdict verdict, const char *step, const char *format,
	     ...)
{
	static const char *const words[] = { "ok", "skipped", "WARNING", "FAILED" };
	char text[1024];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);
	text_make_printable(text);

	fprintf(findings->out, "%-9s%-13s", words[verdict], step);
	print_wrapped(findings->out, text);
	fflush(findings->out);
	findings->counts[verdict]++;
	return verdict != VERDICT_FAILED;
}
