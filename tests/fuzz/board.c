// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Hardly any change to an archive passes its checksums. So an input that starts with a form feed
 * is the entries themselves, each after a form feed, and is packed here.
 */

#include "fuzz/fuzz.h"

#include <zip.h>

#include "content/content.h"

static const char *pack(const uint8_t *data, size_t size)
{
	static const char *const names[] = { "manifest.json", "a.obf", "b/b.obf", "a.png" };
	static uint8_t packed[1 << 20];
	zip_source_t *buffer = zip_source_buffer_create(NULL, 0, 0, NULL);
	zip_t *zip = zip_open_from_source(buffer, ZIP_TRUNCATE, NULL);
	const uint8_t *end = data + size;

	for (size_t i = 0; i < ARRAY_SIZE(names) && data < end; i++) {
		const uint8_t *start = data + 1;

		data = memchr(start, '\f', end - start) ?: end;
		zip_file_add(zip, names[i], zip_source_buffer(zip, start, data - start, 0), 0);
		zip_set_file_compression(zip, i, ZIP_CM_STORE, 0);
	}
	zip_source_keep(buffer);
	if (zip_close(zip) < 0 || zip_source_open(buffer) < 0)
		abort();
	size = zip_source_read(buffer, packed, sizeof(packed));
	zip_source_free(buffer);
	return fuzz_file(packed, size);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct error error;

	content_check_board(size && *data == '\f' ? pack(data, size) : fuzz_file(data, size),
			    &error);
	return 0;
}
