/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* The files behind a set of boards: the entries of an .obz, or an .obf and those it links to. */

#include "base/json.h"
#include "content/pool.h"

#define BOARDS_MAX_BYTES (16 << 20) /* on disk, and again when unpacked */
#define ONE_BOARD_MAX_BYTES JSON_MAX_BYTES
#define BOARDS_MAX_VALUES 300000
#define BOARDS_MAX_ENTRIES 5000
#define PICTURES_MAX_BYTES (3 << 20)
#define BOARD_PLACE_SIZE 300

struct board_files;

int board_files_open(const char *path, struct board_files **ret, struct error *error);
void board_files_close(struct board_files *files);
DEFINE_CLEANUP(struct board_files *, board_files_close)

/* A board's key: its path, or its name in the archive. The caller frees it. NULL if missing. */
char *board_files_first(const struct board_files *files);
char *board_files_linked(const struct board_files *files, json_object *load_board);

/* Parses the board of @key, and fills @place with its name for messages. */
int board_files_read(struct board_files *files, const char *key, char *place, size_t place_size,
		     json_object **ret, struct error *error);

/* A data: URI kept in @pool. NULL for a URL, which is never fetched, or past the limit. */
const char *board_files_picture(struct board_files *files, json_object *image, struct pool *pool);

/* An id as text, whether it was written as text or as a number, or NULL. */
const char *obf_id(json_object *value);
