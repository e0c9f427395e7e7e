// SPDX-License-Identifier: GPL-2.0-or-later
#include "test.h"

#include <ftw.h>
#include <limits.h>
#include <sys/stat.h>

#include "base/file.h"

static char folder[] = "/tmp/bioinput-test-XXXXXX";

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
	return remove(path);
}

static void remove_folder(void)
{
	nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

const char *test_folder(void)
{
	static bool made;

	if (!made) {
		assert_non_null(mkdtemp(folder));
		atexit(remove_folder);
		made = true;
	}
	return folder;
}

const char *test_file(const char *name, const void *data, size_t size)
{
	static char path[PATH_MAX];
	_cleanup_(fclosep) FILE *file = NULL;

	snprintf(path, sizeof(path), "%s/%s", test_folder(), name);
	for (char *slash = path + strlen(folder); (slash = strchr(slash + 1, '/'));) {
		*slash = '\0';
		mkdir(path, 0700);
		*slash = '/';
	}
	file = fopen(path, "we");
	assert_non_null(file);
	assert_int_equal(fwrite(data, 1, size, file), size);
	return path;
}

const char *test_text_file(const char *name, const char *text)
{
	return test_file(name, text, strlen(text));
}
