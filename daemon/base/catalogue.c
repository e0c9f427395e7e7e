// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/catalogue.h"

#include "base/alloc.h"
#include "base/format.h"
#include "base/text-file.h"
#include "base/text.h"

/* In the order in which an entry has them. */
enum field {
	FIELD_NONE,
	FIELD_CONTEXT,
	FIELD_ORIGINAL,
	FIELD_TRANSLATION,
	FIELD_COUNT
};

static const char *const keywords[FIELD_COUNT] = { "", "msgctxt", "msgid", "msgstr" };

struct entry {
	char texts[FIELD_COUNT][CATALOGUE_MAX_TEXT + 1];
	enum field field; /* the last one begun */
	unsigned int line; /* where that began */
	bool left_out;
};

struct reader {
	const char *path;
	struct catalogue *catalogue;
	struct entry entry;
	struct error *error;
	int result;
};

static void reject(struct reader *reader, unsigned int line, const char *why)
{
	reader->entry.left_out = true;
	if (reader->result == 0)
		reader->result = fail(reader->error, EINVAL, "%s:%u: %s", reader->path, line, why);
}

/* The bus refuses a whole message for one of Unicode's noncharacters. */
static bool is_showable(const char *text)
{
	for (int32_t character; (character = utf8_next(&text));) {
		if ((character < ' ' && character != '\n') || (character & 0xfffe) == 0xfffe ||
		    (character >= 0xfdd0 && character <= 0xfdef))
			return false;
	}
	return true;
}

static void keep_entry(struct reader *reader)
{
	const struct entry *entry = &reader->entry;
	const char *context = entry->texts[FIELD_CONTEXT], *original = entry->texts[FIELD_ORIGINAL];
	const char *translation = entry->texts[FIELD_TRANSLATION];
	struct catalogue *catalogue = reader->catalogue;

	if (!is_showable(context) || !is_showable(original) || !is_showable(translation)) {
		reject(reader, entry->line, "this is not plain UTF-8 text. Save it as UTF-8.");
	} else if (!formats_agree(original, translation)) {
		reject(reader, entry->line,
		       "its % conversions differ from those of msgid. Copy each of them exactly.");
	} else if (catalogue->count == CATALOGUE_MAX_MESSAGES) {
		reject(reader, entry->line,
		       "too many messages. Check that this is the right file.");
	} else {
		GROW(catalogue->messages, catalogue->count);
		catalogue->messages[catalogue->count++] = (struct catalogue_message){
			xasprintf("%s%s%s", context, *context ? CONTEXT_END : "", original),
			xstrdup(translation),
		};
	}
}

static void end_entry(struct reader *reader)
{
	struct entry *entry = &reader->entry;

	if (entry->field != FIELD_TRANSLATION)
		reject(reader, entry->line, "no msgstr follows. Add one.");
	/* The header is the entry with no English. */
	if (!entry->left_out && entry->texts[FIELD_ORIGINAL][0] &&
	    entry->texts[FIELD_TRANSLATION][0])
		keep_entry(reader);
	*entry = (struct entry){};
}

/* Adds the quoted text that fills @line to @to. Returns what is wrong with it, or NULL. */
static const char *add_quoted(char *to, const char *line)
{
	size_t length = strlen(to);

	if (*line++ != '"')
		return "this is no msgctxt, msgid, msgstr or quoted text. Check it with msgfmt.";
	for (; *line && *line != '"'; line++) {
		bool escaped = *line == '\\';

		line += escaped;
		if (escaped && (!*line || !strchr("n\"\\", *line)))
			return "a backslash goes only before n, a quote or a backslash. Remove it.";
		if (length == CATALOGUE_MAX_TEXT)
			return "the text is too long. Shorten it.";
		to[length++] = escaped && *line == 'n' ? '\n' : *line;
	}
	return streq(line, "\"") ? NULL :
				   "the line must end at its closing quote. Check the quotes.";
}

/* Passes the keyword at the start of @line, if there is one. */
static enum field read_keyword(const char **line)
{
	size_t length = strcspn(*line, " \t\"");

	for (enum field field = FIELD_CONTEXT; field < FIELD_COUNT; field++) {
		if (length == strlen(keywords[field]) && text_after(*line, keywords[field])) {
			*line += length + strspn(*line + length, " \t");
			return field;
		}
	}
	return FIELD_NONE;
}

static void read_line(struct reader *reader, const char *line, unsigned int number)
{
	struct entry *entry = &reader->entry;
	const char *fault;
	enum field field;

	if (line[0] == '#' || !line[0]) {
		if (entry->field == FIELD_TRANSLATION)
			end_entry(reader);
		/* Neither a stray line nor an obsolete entry's flags may cost the next entry. */
		if ((!line[0] || text_after(line, "#~")) && entry->field == FIELD_NONE)
			entry->left_out = false;
		entry->left_out |= text_after(line, "#,") && strstr(line, "fuzzy");
		return;
	}

	field = read_keyword(&line);
	if (field != FIELD_NONE) {
		if (field <= entry->field)
			end_entry(reader);
		if (field == FIELD_TRANSLATION && entry->field != FIELD_ORIGINAL)
			reject(reader, number, "msgstr has no msgid. Add one.");
		entry->field = field;
		entry->line = number;
	}
	if (entry->field == FIELD_NONE)
		fault = "this belongs to no message. Start a comment with #.";
	else
		fault = add_quoted(entry->texts[entry->field], line);
	if (fault)
		reject(reader, number, fault);
}

static int compare_messages(const void *a, const void *b)
{
	const struct catalogue_message *first = a, *second = b;

	return strcmp(first->original, second->original);
}

int catalogue_read(const char *path, struct catalogue *catalogue, struct error *error)
{
	_cleanup_(text_file_closep) struct text_file *file = NULL;
	struct reader reader = { .path = path, .catalogue = catalogue, .error = error };
	char *line;
	int r = text_file_open(path, CATALOGUE_MAX_BYTES, &file, error);

	while (r >= 0 && (r = text_file_next(file, &line, error)) > 0)
		read_line(&reader, text_trim(line), text_file_line_number(file));
	if (r >= 0 && reader.entry.field != FIELD_NONE)
		end_entry(&reader);
	if (catalogue->count)
		qsort(catalogue->messages, catalogue->count, sizeof(struct catalogue_message),
		      compare_messages);
	return r < 0 ? r : reader.result;
}

void catalogue_clear(struct catalogue *catalogue)
{
	for (size_t i = 0; i < catalogue->count; i++) {
		free(catalogue->messages[i].original);
		free(catalogue->messages[i].translation);
	}
	free(catalogue->messages);
	*catalogue = (struct catalogue){};
}

const char *catalogue_find(const struct catalogue *catalogue, const char *original)
{
	const struct catalogue_message wanted = { .original = (char *)original }, *found = NULL;

	if (catalogue->count)
		found = bsearch(&wanted, catalogue->messages, catalogue->count, sizeof(wanted),
				compare_messages);
	return found ? found->translation : NULL;
}
