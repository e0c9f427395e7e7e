// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/file.h"

#include <fcntl.h>
#include <libgen.h>

#include "base/alloc.h"

int file_read(const char *path, size_t max_bytes, char **ret, size_t *size, struct error *error)
{
	_cleanup_(fclosep) FILE *file = fopen(path, "re");
	_cleanup_(freep) char *data = NULL;
	size_t used = 0;

	if (!file)
		return fail_file(error, errno, "open", path);

	for (size_t room = 4096; !feof(file); room = MIN(2 * room, max_bytes + 1)) {
		data = xreallocarray(data, room + 1, 1);
		used += fread(data + used, 1, room - used, file);
		if (ferror(file))
			return fail_file(error, errno, "read", path);
		if (used > max_bytes)
			return fail_too_large(error, path, max_bytes);
	}
	data[used] = '\0';
	*ret = TAKE_PTR(data);
	*size = used;
	return 0;
}

int file_write_all(int fd, const void *data, size_t size)
{
	for (const char *at = data; size > 0;) {
		ssize_t written = TEMP_FAILURE_RETRY(write(fd, at, size));

		if (written < 0)
			return -errno;
		at += written;
		size -= written;
	}
	return 0;
}

static void sync_folder_of(const char *path)
{
	_cleanup_(freep) char *copy = xstrdup(path);
	_cleanup_(closep) int fd = open(dirname(copy), O_RDONLY | O_DIRECTORY | O_CLOEXEC);

	if (fd >= 0)
		fsync(fd);
}

int file_replace(const char *path, const void *data, size_t size, mode_t mode, struct error *error)
{
	_cleanup_(freep) char *draft = xasprintf("%s.new", path);
	_cleanup_(closep) int fd = -1;
	int r;

	unlink(draft);
	fd = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
	if (fd < 0)
		return fail_file(error, errno, "write", path);

	r = file_write_all(fd, data, size);
	if (r == 0 && (fsync(fd) < 0 || rename(draft, path) < 0))
		r = -errno;
	if (r < 0) {
		unlink(draft);
		return fail_file(error, -r, "write", path);
	}
	sync_folder_of(path);
	return 0;
}
