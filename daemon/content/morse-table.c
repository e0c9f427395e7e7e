// SPDX-License-Identifier: GPL-2.0-or-later
#include "content/morse-table.h"

#include "base/alloc.h"
#include "base/text-file.h"
#include "base/text.h"

#define MAX_BYTES (64 << 10)
#define MAX_CODES 256
#define BLANKS " \t"

static char *next_field(char **line)
{
	char *field = strsep(line, BLANKS);

	if (*line)
		*line += strspn(*line, BLANKS);
	return field;
}

static int add_code(struct morse_table *table, char *line, struct pool *pool, struct error *error)
{
	struct morse_code *code = &table->codes[table->count];
	const char *symbols = next_field(&line), *label = next_field(&line);

	if (symbols[strspn(symbols, ".-")] || strlen(symbols) > MORSE_MAX_SYMBOLS || !label)
		return fail(error, EINVAL,
			    "not a code. Write up to %d dots and dashes, a label, and perhaps an "
			    "action.",
			    MORSE_MAX_SYMBOLS);
	for (size_t i = 0; i < table->count; i++) {
		if (streq(table->codes[i].symbols, symbols))
			return fail(error, EEXIST,
				    "the code %s is already \"%.40s\". Give each its own code.",
				    symbols, table->codes[i].label);
	}
	if (table->count == MAX_CODES)
		return fail(error, EFBIG, "more than %d codes. Remove some.", MAX_CODES);

	table->count++;
	TEXT_COPY(code->symbols, symbols);
	code->label = pool_text(pool, label);
	code->command = (struct command){ COMMAND_TEXT, .text = code->label };
	return line ? command_from_text(pool_text(pool, line), PLACE_MORSE, &code->command, error) :
		      0;
}

static bool has_command(const struct morse_table *table, enum command_type type)
{
	for (size_t i = 0; i < table->count; i++) {
		if (table->codes[i].command.type == type)
			return true;
	}
	return false;
}

int morse_tables_load(const char *path, struct pool *pool, struct morse_table *keys,
		      struct morse_table *mouse, struct error *error)
{
	_cleanup_(text_file_closep) struct text_file *file = NULL;
	struct morse_table *table = keys;
	char *line;
	int r = text_file_open(path, MAX_BYTES, &file, error);

	if (r < 0)
		return r;
	keys->codes = pool_keep(pool, new0(struct morse_code, MAX_CODES));
	mouse->codes = pool_keep(pool, new0(struct morse_code, MAX_CODES));
	while ((r = text_file_next(file, &line, error)) > 0) {
		line = text_trim(line);
		if (!*line || *line == '#')
			continue;
		if (!utf8_is_valid(line))
			return text_file_fail(file, error, "not UTF-8 text. Save it as UTF-8.");
		if (strcaseeq(line, "[keys]") || strcaseeq(line, "[mouse]"))
			table = strcaseeq(line, "[keys]") ? keys : mouse;
		else
			r = add_code(table, line, pool, error);
		if (r < 0)
			return fail_at(error, r, "%s:%u", path, text_file_line_number(file));
	}
	if (r < 0)
		return r;
	if (!keys->count)
		return fail(error, EINVAL, "%s: it has no codes. Start from the shipped table.",
			    path);
	if (has_command(keys, COMMAND_MOUSE) && !has_command(mouse, COMMAND_MOUSE))
		return fail(
			error, EINVAL,
			"%s: [mouse] has no way back. Give it a code with the action \"mouse\".",
			path);
	return 0;
}
