// SPDX-License-Identifier: GPL-2.0-or-later
#include "config/files.h"

#include <glob.h>
#include <ini.h>
#include <sys/stat.h>

#include "base/alloc.h"
#include "base/paths.h"
#include "base/text.h"

/* inih's limit, less a line ending and a terminator. */
#define LINE_BYTES (INI_MAX_LINE - 3)
#define DROP_INS_MAX_BYTES (1 << 20)
/* A file with more is not settings with some slips in it, so reading stops. */
#define MAX_MISTAKES 20
#define MAX_MISTAKES_IN_ALL (5 * MAX_MISTAKES)

#define NOT_A_SETTING                                                                   \
	"this is neither [Section] nor Key=value. Mend it, or start it with # to make " \
	"it a comment."

struct parser {
	struct text_file *file;
	struct assignments *list;
	struct mistakes *mistakes;
	size_t earlier; /* mistakes of other files */
	bool stopped;
	bool section_unknown; /* after a broken heading, so keys would land in the one before */
};

static void note_line(struct parser *parser, const char *cause)
{
	struct error error;

	text_file_fail(parser->file, &error, "%s", cause);
	mistakes_add(parser->mistakes, "", "", &error);
}

/* inih reports only the first line that it cannot parse, and only at the end. */
static bool is_well_formed(const char *line)
{
	size_t before_remark = (strstr(line, " ;") ?: strchr(line, '\0')) - line;

	return !*line || strcspn(line, *line == '[' ? "]" : "=:") < before_remark;
}

/* inih takes an indented line to continue the one before, so lines reach it trimmed. */
static char *read_line(char *buffer, int size, void *context)
{
	struct parser *parser = context;
	char *line, *remark;
	struct error error;
	int r;

	if (parser->stopped || parser->mistakes->count - parser->earlier >= MAX_MISTAKES)
		return NULL;
	r = text_file_next(parser->file, &line, &error);
	if (r < 0)
		mistakes_add(parser->mistakes, "", "", &error);
	if (r <= 0)
		return NULL;

	/* inih knows only the semicolon for a remark after a value. */
	remark = strstr(strrchr(line, '"') ?: line, " # ");
	if (remark)
		*remark = '\0';
	line = text_trim(line);
	if (*line == '#' || *line == ';')
		*line = '\0';
	if (*line == '[')
		parser->section_unknown = strlen(line) > LINE_BYTES || !is_well_formed(line);
	if (strlen(line) > LINE_BYTES) {
		fail(&error, EINVAL, "the line is longer than %d bytes. Shorten it.", LINE_BYTES);
		note_line(parser, error.message);
		*line = '\0';
	} else if (!is_well_formed(line)) {
		note_line(parser, NOT_A_SETTING);
		*line = '\0';
	}
	snprintf(buffer, size, "%s\n", line);
	return buffer;
}

static char *unquote(char *value)
{
	size_t length = strlen(value);

	if (length < 2 || value[0] != '"' || value[length - 1] != '"')
		return value;
	value[length - 1] = '\0';
	return value + 1;
}

static int check_version(const char *value, struct error *error)
{
	double version;

	if (text_to_number(value, &version) && version == SETTINGS_VERSION)
		return 0;
	return fail(error, EINVAL, "version \"%s\" is not %d. Upgrade bioinput to read this file.",
		    value, SETTINGS_VERSION);
}

static int take_setting(void *context, const char *section, const char *key, const char *value)
{
	_cleanup_(freep) char *section_copy = xstrdup(section), *value_copy = xstrdup(value);
	_cleanup_(freep) char *name = xasprintf("%s.%s", text_trim(section_copy), key);
	struct parser *parser = context;
	struct error cause;

	value = unquote(text_trim(value_copy));
	if (parser->section_unknown)
		return true;
	if (!*section) {
		fail(&cause, EINVAL, "%s is in no section. Put a line such as [Input] above it.",
		     key);
		note_line(parser, cause.message);
	} else if (strcaseeq(name, "General.Version")) {
		parser->stopped = check_version(value, &cause) < 0;
		if (parser->stopped)
			note_line(parser, cause.message);
	} else if (assignments_set(parser->list, name, value, &cause) < 0) {
		fail_at(&cause, -EINVAL, "%s:%u", text_file_path(parser->file),
			text_file_line_number(parser->file));
		assignments_keep_mistake(parser->list, parser->mistakes, name, value, &cause);
	}
	return true;
}

void settings_salvage(struct text_file *file, struct assignments *list, struct mistakes *mistakes)
{
	struct parser parser = { file, list, mistakes, .earlier = mistakes->count };
	int bad_line = ini_parse_stream(read_line, &parser, take_setting, &parser);
	struct error error;

	if (bad_line) {
		fail(&error, EINVAL, "%s:%d: " NOT_A_SETTING, text_file_path(file), bad_line);
		mistakes_add(mistakes, "", "", &error);
	}
}

void settings_salvage_file(const char *path, struct assignments *list, struct mistakes *mistakes)
{
	_cleanup_(text_file_closep) struct text_file *file = NULL;
	struct error error;

	if (text_file_open(path, SETTINGS_MAX_BYTES, &file, &error) >= 0)
		settings_salvage(file, list, mistakes);
	else
		mistakes_add(mistakes, "", "", &error);
}

static int fail_at_first(const struct mistakes *mistakes, struct error *error)
{
	return mistakes->count ? fail(error, EINVAL, "%s", mistakes->items[0].cause.message) : 0;
}

int settings_read_file(const char *path, struct assignments *list, struct error *error)
{
	_cleanup_(text_file_closep) struct text_file *file = NULL;
	_cleanup_(mistakes_clear) struct mistakes mistakes = {};
	int r = text_file_open(path, SETTINGS_MAX_BYTES, &file, error);

	if (r < 0)
		return r;
	settings_salvage(file, list, &mistakes);
	return fail_at_first(&mistakes, error);
}

static int find_drop_ins(const char *folder, glob_t *found, struct error *error)
{
	_cleanup_(freep) char *pattern = xasprintf("%s/*.conf", folder);
	uint64_t bytes = 0;

	/* glob() would take a folder that it cannot read for an empty one. */
	if (access(folder, R_OK | X_OK) < 0)
		return errno == ENOENT ? 0 : fail_file(error, errno, "open", folder);
	glob(pattern, 0, NULL, found);
	for (size_t i = 0; i < found->gl_pathc; i++) {
		struct stat status;

		if (stat(found->gl_pathv[i], &status) == 0)
			bytes += status.st_size;
	}
	if (bytes > DROP_INS_MAX_BYTES)
		return fail(error, EFBIG,
			    "%s: its files hold more than %d KiB in all. Remove those that are not "
			    "settings.",
			    folder, DROP_INS_MAX_BYTES >> 10);
	return 0;
}

void settings_salvage_configuration(struct assignments *list, struct mistakes *mistakes)
{
	_cleanup_(freep) char *main_file = xasprintf("%s/bioinput.conf", config_directory());
	_cleanup_(freep) char *folder = xasprintf("%s.d", main_file);
	_cleanup_(globfree) glob_t found = {};
	struct error error;

	if (access(main_file, F_OK) == 0 || errno != ENOENT)
		settings_salvage_file(main_file, list, mistakes);
	if (find_drop_ins(folder, &found, &error) < 0) {
		mistakes_add(mistakes, "", "", &error);
		return;
	}
	for (size_t i = 0; i < found.gl_pathc && mistakes->count < MAX_MISTAKES_IN_ALL; i++)
		settings_salvage_file(found.gl_pathv[i], list, mistakes);
}

int settings_read_configuration(struct assignments *list, struct error *error)
{
	_cleanup_(mistakes_clear) struct mistakes mistakes = {};

	settings_salvage_configuration(list, &mistakes);
	return fail_at_first(&mistakes, error);
}

bool settings_line_can_hold(const char *key, const char *value)
{
	return strlen(key) + strlen(value) + strlen("=\"\"") <= LINE_BYTES && !strstr(value, " ;");
}

/* Kept mistakes. A later release may know them. */
static void write_unknown(FILE *out, const struct assignments *list)
{
	for (const struct assignment *item = list->items; item < list->items + list->count;
	     item++) {
		int length = strcspn(item->name, ".");
		struct setting_place place;
		struct error error;

		if (setting_find(item->name, &place, &error) < 0)
			fprintf(out, "\n[%.*s]\n%s=\"%s\"\n", length, item->name,
				item->name + length + 1, item->value);
	}
}

char *settings_to_text(const struct assignments *list)
{
	char section[SETTING_NAME_SIZE] = "General.";
	char *text = NULL;
	size_t size;
	FILE *out = open_memstream(&text, &size);

	if (!out)
		abort();
	fprintf(out, "[General]\nVersion=%d\n", SETTINGS_VERSION);
	for (struct setting_place place = {}; setting_next(&place);) {
		const char *value = assignments_get(list, place.name);
		int length = strcspn(place.name, ".");

		if (!value)
			continue;
		if (!text_after(place.name, section)) {
			fprintf(out, "\n[%.*s]\n", length, place.name);
			snprintf(section, sizeof(section), "%.*s.", length, place.name);
		}
		fprintf(out, place.setting->type == SETTING_TEXT ? "%s=\"%s\"\n" : "%s=%s\n",
			place.setting->key, value);
	}
	write_unknown(out, list);
	fclose(out);
	return text;
}
