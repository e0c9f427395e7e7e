// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/alloc.h"

#include <stdarg.h>

static void *required(void *memory)
{
	if (!memory) {
		fputs("out of memory\n", stderr);
		abort();
	}
	return memory;
}

void *xcalloc(size_t count, size_t size)
{
	return required(calloc(MAX(count, 1), size));
}

void *xreallocarray(void *old, size_t count, size_t size)
{
	return required(reallocarray(old, MAX(count, 1), size));
}

char *xstrdup(const char *text)
{
	return required(strdup(text));
}

char *xasprintf(const char *format, ...)
{
	va_list arguments;
	char *text;

	va_start(arguments, format);
	if (vasprintf(&text, format, arguments) < 0)
		text = NULL;
	va_end(arguments);
	return required(text);
}

void *grow_array(void *array, size_t count, size_t size)
{
	bool full = (count & (count - 1)) == 0;

	return full ? xreallocarray(array, 2 * count, size) : array;
}
