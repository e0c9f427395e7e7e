// SPDX-License-Identifier: GPL-2.0-or-later
#include "output/layout.h"

#include "base/text-file.h"
#include "base/text.h"

#define FILE_MAX_BYTES 65536

/* Copies the value of a shell assignment, up to any of @ends. */
static void read_variable(const char *line, const char *assignment, const char *ends, char *to,
			  size_t size)
{
	const char *value = text_after(line, assignment);

	if (!value)
		return;
	value += *value == '"' || *value == '\'';
	snprintf(to, size, "%.*s", (int)strcspn(value, ends), value);
}

void layout_read(const char *path, struct layout *layout)
{
	static const char list_ends[] = "\"' \t#", item_ends[] = ",\"' \t#";
	_cleanup_(text_file_closep) struct text_file *file = NULL;
	struct error error;
	char *line;

	*layout = (struct layout){};
	text_file_open(path, FILE_MAX_BYTES, &file, &error);
	while (file && text_file_next(file, &line, &error) > 0) {
		line = text_trim(line);
		read_variable(line, "XKBLAYOUT=", item_ends, layout->name, sizeof(layout->name));
		read_variable(line, "XKBVARIANT=", item_ends, layout->variant,
			      sizeof(layout->variant));
		read_variable(line, "XKBMODEL=", item_ends, layout->model, sizeof(layout->model));
		read_variable(line, "XKBOPTIONS=", list_ends, layout->options,
			      sizeof(layout->options));
	}
	if (!layout->name[0])
		TEXT_COPY(layout->name, "us");
}
