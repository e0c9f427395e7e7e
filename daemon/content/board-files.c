// SPDX-License-Identifier: GPL-2.0-or-later
#include "content/board-files.h"

#include <endian.h>
#include <libgen.h>
#include <zip.h>

#include "base/alloc.h"
#include "base/file.h"
#include "base/log.h"
#include "base/paths.h"
#include "base/text.h"

#define MANIFEST "manifest.json"
#define NAME_MAX_BYTES 512 /* of ids and paths, which are looked up again and again */
#define PICTURE_PREFIX "data:image/"
#define MANIFEST_MAX_BYTES (1 << 20)
/* Parsing the costliest boards leaves this much of the 64 MiB that "make bench-limits" allows. */
#define KEPT_ARCHIVE_MAX_BYTES (2 << 20)

/* From the zip format. The end record stands in the last 64 KiB, before the archive's comment. */
#define ZIP_MARK_BYTES 4
#define ZIP_ENTRY_MARK "PK\1\2"
#define ZIP_ENTRY_BYTES 46
#define ZIP_EXTRA_LENGTH_AT 30
#define ZIP_END_MARK "PK\5\6"
#define ZIP_END_BYTES (22 + 65536 + 20)
#define ZIP_EXTRA_MAX_BYTES (512 << 10)

struct board_files {
	char *path;
	char *bytes; /* of the file at @path, for as long as they are needed */
	size_t size;
	zip_t *zip; /* NULL for an .obf */
	json_object *manifest;
	size_t bytes_left, values_left, picture_bytes_left;
	bool pictures_stopped;
};

DEFINE_CLEANUP(zip_file_t *, zip_fclose)

const char *obf_id(json_object *value)
{
	bool usable = json_object_is_type(value, json_type_string) ||
		      json_object_is_type(value, json_type_int) ||
		      json_object_is_type(value, json_type_double);

	usable = usable && json_object_get_string_len(value) <= NAME_MAX_BYTES;
	return usable ? json_object_get_string(value) : NULL;
}

static zip_int64_t find_entry(const struct board_files *files, const char *name)
{
	if (!name || strnlen(name, NAME_MAX_BYTES + 1) > NAME_MAX_BYTES)
		return -1;
	name = text_after(name, "./") ?: name;
	return zip_name_locate(files->zip, name + (*name == '/'), 0);
}

/* Unpacks no more than the size in the entry's header, even if that size is false. */
static int unpack(struct board_files *files, const char *name, size_t limit, char **ret,
		  size_t *size, struct error *error)
{
	_cleanup_(zip_fclosep) zip_file_t *entry = NULL;
	_cleanup_(freep) char *data = NULL;
	zip_int64_t index = find_entry(files, name);
	zip_stat_t about;

	if (index < 0 || zip_stat_index(files->zip, index, 0, &about) < 0)
		return fail(error, ENOENT, "%s: it has no %.80s. Export it again as .obz.",
			    files->path, name);
	if (about.size > limit)
		return fail(error, EFBIG,
			    "%s: it unpacks to more than %d MiB, or one board to more than %d. "
			    "Export fewer boards or pictures.",
			    files->path, BOARDS_MAX_BYTES >> 20, ONE_BOARD_MAX_BYTES >> 20);

	data = new0(char, about.size + 1);
	entry = zip_fopen_index(files->zip, index, 0);
	/* Asking for one byte more reaches the end, where the checksum is tested. */
	if (!entry || zip_fread(entry, data, about.size) != (zip_int64_t)about.size ||
	    zip_fread(entry, data + about.size, 1) != 0)
		return fail(error, EINVAL,
			    "%s: %.80s is damaged or has a password. Export it again as .obz.",
			    files->path, name);
	*size = about.size;
	*ret = TAKE_PTR(data);
	return 0;
}

static int read_text(struct board_files *files, const char *key, char **ret, size_t *size,
		     struct error *error)
{
	size_t limit = MIN(files->bytes_left, ONE_BOARD_MAX_BYTES);

	if (files->zip)
		return unpack(files, key, limit, ret, size, error);
	if (!files->bytes || !streq(key, files->path))
		return file_read(key, limit, ret, size, error);
	if (files->size > limit)
		return fail_too_large(error, key, limit);
	*ret = TAKE_PTR(files->bytes);
	*size = files->size;
	return 0;
}

static int read_json(struct board_files *files, const char *key, const char *place,
		     json_object **ret, struct error *error)
{
	_cleanup_(freep) char *text = NULL;
	size_t size = 0, values;
	int r = read_text(files, key, &text, &size, error);

	if (r < 0)
		return r;
	values = json_count_values(text, size);
	if (values > files->values_left)
		return fail(error, EFBIG, "%s: more than %d values in all. Export fewer boards.",
			    files->path, BOARDS_MAX_VALUES);
	files->bytes_left -= size;
	files->values_left -= values;
	return json_parse(place, text, size, ret, error);
}

int board_files_read(struct board_files *files, const char *key, char *place, size_t place_size,
		     json_object **ret, struct error *error)
{
	snprintf(place, place_size, "%s%s%s", files->zip ? files->path : "", files->zip ? ": " : "",
		 key);
	text_make_printable(place);
	return read_json(files, key, place, ret, error);
}

static const char *find_mark(const char *from, const char *end, const char *mark)
{
	return memmem(from, end - from, mark, ZIP_MARK_BYTES);
}

static int fail_damaged(const char *path, struct error *error)
{
	return fail(error, EINVAL, "%s: the archive is damaged. Export it again as .obz.", path);
}

/*
 * As it opens an archive, libzip takes memory for each entry and each of its extra fields, and
 * reads them all again for every end record. So these are counted first.
 */
static int check_archive(const char *path, const char *bytes, size_t size, struct error *error)
{
	const char *end = bytes + size;
	const char *record = find_mark(end - MIN(size, ZIP_END_BYTES), end, ZIP_END_MARK);
	size_t entries = 0, extra_bytes = 0;

	for (const char *at = bytes; (at = find_mark(at, end, ZIP_ENTRY_MARK)); at++) {
		uint16_t length = 0;

		if (end - at >= ZIP_ENTRY_BYTES)
			memcpy(&length, at + ZIP_EXTRA_LENGTH_AT, sizeof(length));
		extra_bytes += le16toh(length);
		entries++;
	}
	if (entries > BOARDS_MAX_ENTRIES)
		return fail(error, EFBIG, "%s: it holds more than %d files. Export fewer boards.",
			    path, BOARDS_MAX_ENTRIES);
	if (extra_bytes > ZIP_EXTRA_MAX_BYTES || !record ||
	    find_mark(record + 1, end, ZIP_END_MARK))
		return fail_damaged(path, error);
	return 0;
}

/* libzip gets the bytes that were checked, unless they are too many to keep in memory. */
static zip_t *open_zip(struct board_files *files)
{
	zip_source_t *source;
	zip_t *zip;

	if (files->size > KEPT_ARCHIVE_MAX_BYTES) {
		free(TAKE_PTR(files->bytes));
		return zip_open(files->path, ZIP_RDONLY, NULL);
	}
	source = zip_source_buffer_create(files->bytes, files->size, false, NULL);
	zip = source ? zip_open_from_source(source, ZIP_RDONLY, NULL) : NULL;
	/* An archive that opened owns its source. */
	if (!zip)
		zip_source_free(source);
	return zip;
}

static int open_archive(struct board_files *files, struct error *error)
{
	zip_stat_t about;
	char place[BOARD_PLACE_SIZE];
	int r = check_archive(files->path, files->bytes, files->size, error);

	if (r < 0)
		return r;
	files->zip = open_zip(files);
	if (!files->zip)
		return fail_damaged(files->path, error);

	/* The manifest has a lower limit, since it stays in memory while the boards are parsed. */
	if (zip_stat(files->zip, MANIFEST, 0, &about) == 0 && about.size > MANIFEST_MAX_BYTES)
		return fail(error, EFBIG,
			    "%s: its " MANIFEST " is larger than %d MiB. Export fewer boards.",
			    files->path, MANIFEST_MAX_BYTES >> 20);
	r = board_files_read(files, MANIFEST, place, sizeof(place), &files->manifest, error);
	if (r >= 0 && !json_text(files->manifest, "root"))
		return fail(error, EINVAL, "%s: it names no root board. Export it again as .obz.",
			    place);
	return r;
}

int board_files_open(const char *path, struct board_files **ret, struct error *error)
{
	_cleanup_(board_files_closep) struct board_files *files = new0(struct board_files, 1);
	int r = file_read(path, BOARDS_MAX_BYTES, &files->bytes, &files->size, error);

	files->path = xstrdup(path);
	files->bytes_left = BOARDS_MAX_BYTES;
	files->values_left = BOARDS_MAX_VALUES;
	files->picture_bytes_left = PICTURES_MAX_BYTES;
	if (r >= 0 && strncmp(files->bytes, "PK", 2) == 0)
		r = open_archive(files, error);
	if (r < 0)
		return r;
	*ret = TAKE_PTR(files);
	return 0;
}

void board_files_close(struct board_files *files)
{
	if (!files)
		return;
	json_object_put(files->manifest);
	if (files->zip)
		zip_discard(files->zip);
	free(files->bytes);
	free(files->path);
	free(files);
}

char *board_files_first(const struct board_files *files)
{
	return xstrdup(files->zip ? json_text(files->manifest, "root") : files->path);
}

/* An entry's name, from the object's own path or else from the manifest's list of its @kind. */
static const char *entry_of(const struct board_files *files, json_object *object, const char *kind)
{
	json_object *paths = json_member(files->manifest, "paths", json_type_object);
	const char *id = obf_id(json_object_object_get(object, "id"));
	zip_int64_t index = find_entry(files, json_text(object, "path"));

	if (index < 0 && id)
		index = find_entry(files,
				   json_text(json_member(paths, kind, json_type_object), id));
	return index < 0 ? NULL : zip_get_name(files->zip, index, 0);
}

char *board_files_linked(const struct board_files *files, json_object *load_board)
{
	_cleanup_(freep) char *folder = NULL, *beside = NULL;
	const char *name;

	if (files->zip) {
		name = entry_of(files, load_board, "boards");
		return name ? xstrdup(name) : NULL;
	}

	/* Only the file's name is used, so that a link cannot lead out of the boards' folders. */
	name = json_text(load_board, "path");
	if (!name || !text_ends_with(name, ".obf"))
		return NULL;
	if (strchr(name, '/'))
		name = strrchr(name, '/') + 1;
	folder = xstrdup(files->path);
	beside = xasprintf("%s/%s", dirname(folder), name);
	/* Look beside this board first, unless it is shipped: then a carer's copy comes first. */
	if (!text_after(files->path, data_directory()) && access(beside, F_OK) == 0)
		return TAKE_PTR(beside);
	return find_named_file("boards", name, ".obf");
}

static char *to_data_uri(const char *type, const unsigned char *data, size_t size)
{
	static const char digits[] =
		"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/=";
	size_t room = strlen(type) + size / 3 * 4 + 32;
	char *uri = new0(char, room);
	char *out = uri + snprintf(uri, room, PICTURE_PREFIX "%s;base64,", type);

	for (size_t i = 0; i < size; i += 3) {
		size_t count = MIN(size - i, 3);
		uint32_t bits = 0;

		for (size_t k = 0; k < count; k++)
			bits |= data[i + k] << (16 - 8 * k);
		for (size_t k = 0; k < 4; k++)
			*out++ = digits[k <= count ? bits >> (18 - 6 * k) & 63 : 64];
	}
	return uri;
}

static const char *picture_type(const char *data)
{
	if (strncmp(data, "\x89PNG", 4) == 0)
		return "png";
	if (strncmp(data, "\xff\xd8", 2) == 0)
		return "jpeg";
	if (strncmp(data, "GIF8", 4) == 0)
		return "gif";
	return strstr(data, "<svg") ? "svg+xml" : NULL;
}

/* Finding that a picture is damaged or too large can be slow, so none is tried after the first. */
static const char *stop_loading_pictures(struct board_files *files)
{
	log_warning("%s: a picture is damaged or past %d MiB in all, so the rest are left out. "
		    "Their labels are shown.",
		    files->path, PICTURES_MAX_BYTES >> 20);
	files->pictures_stopped = true;
	return NULL;
}

const char *board_files_picture(struct board_files *files, json_object *image, struct pool *pool)
{
	const char *uri = json_text(image, "data"), *name, *type;
	_cleanup_(freep) char *data = NULL;
	struct error error;
	size_t size = 0;
	int r;

	if (files->pictures_stopped)
		return NULL;
	if (uri && text_after(uri, PICTURE_PREFIX)) {
		size = strlen(uri);
		if (size > files->picture_bytes_left)
			return stop_loading_pictures(files);
		files->picture_bytes_left -= size;
		return pool_text(pool, uri);
	}

	name = files->zip ? entry_of(files, image, "images") : NULL;
	if (!name)
		return NULL;
	r = unpack(files, name, files->picture_bytes_left / 4 * 3, &data, &size, &error);
	if (r < 0)
		return stop_loading_pictures(files);
	files->picture_bytes_left -= size / 3 * 4;
	type = picture_type(data);
	return type ? pool_keep(pool, to_data_uri(type, (unsigned char *)data, size)) : NULL;
}
