/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

#include <sys/types.h>

#include "base/error.h"

/* The whole file, with a terminator added after @size bytes. The caller frees it. */
int file_read(const char *path, size_t max_bytes, char **ret, size_t *size, struct error *error);

/* After a power cut the file holds all of the old contents or all of the new. */
int file_replace(const char *path, const void *data, size_t size, mode_t mode, struct error *error);

/* Writes all of @data, or returns a negative errno. */
int file_write_all(int fd, const void *data, size_t size);
