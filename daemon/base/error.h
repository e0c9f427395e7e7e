/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * A function that can fail returns a negative errno and fills in a struct error for whoever
 * reports it. The message reads "place: cause. Cure."
 */

#include <errno.h>

#include "base/macro.h"

struct error {
	char message[640];
};

/* Sets the message and returns -@code. */
int fail(struct error *error, int code, const char *format, ...) _printf_(3, 4);

/* Puts "place: " before the message and returns @result. */
int fail_at(struct error *error, int result, const char *format, ...) _printf_(3, 4);

/* "path: cannot verb: reason. Cure." for a failed system call on a file; returns -@code. */
int fail_file(struct error *error, int code, const char *verb, const char *path);
/* For a file of more than @max_bytes; returns -EFBIG. */
int fail_too_large(struct error *error, const char *path, size_t max_bytes);
