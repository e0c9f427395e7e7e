/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Allocation that aborts when memory runs out. Sizes from users must be bounded first. */

#include "base/macro.h"

#define new0(type, count) ((type *)xcalloc((count), sizeof(type)))

void *xcalloc(size_t count, size_t size);
void *xreallocarray(void *old, size_t count, size_t size);
char *xstrdup(const char *text);
char *xasprintf(const char *format, ...) _printf_(1, 2);

/* Makes room for one more element in an array that holds @count and has only grown by this. */
#define GROW(array, count) ((array) = grow_array((array), (count), sizeof(*(array))))
void *grow_array(void *array, size_t count, size_t size);
