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

struct parser {
	struct text_file *file;
	struct assignments *list;
	struct error *error;
	int result;
};

/* inih takes an indented line to continue the one before, so lines reach it trimmed. */
static char *read_line(char *buffer, int size, void *context)
{
	struct parser *parser = context;
	char *line, *remark;

	if (parser->result < 0)
		return NULL;
	parser->result = text_file_next(parser->file, &line, parser->error);
	if (parser->result <= 0)
		return NULL;

	/* inih knows only the semicolon for a remark after a value. */
	remark = strstr(strrchr(line, '"') ?: line, " # ");
	if (remark)
		*remark = '\0';
	line = text_trim(line);
	if (*line == '#' || *line == ';')
		*line = '\0';
	if (strlen(line) > LINE_BYTES) {
		parser->result =
			text_file_fail(parser->file, parser->error,
				       "the line is longer than %d bytes. Shorten it.", LINE_BYTES);
		return NULL;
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
	int r;

	value = unquote(text_trim(value_copy));
	if (!*section)
		r = fail(&cause, EINVAL,
			 "%s is in no section. Put a line such as [Input] above it.", key);
	else if (strcaseeq(name, "General.Version"))
		r = check_version(value, &cause);
	else
		r = assignments_set(parser->list, name, value, &cause);
	if (r < 0)
		parser->result = text_file_fail(parser->file, parser->error, "%s", cause.message);
	return true;
}

int settings_read(struct text_file *file, struct assignments *list, struct error *error)
{
	struct parser parser = { .file = file, .list = list, .error = error };
	int bad_line = ini_parse_stream(read_line, &parser, take_setting, &parser);

	if (bad_line)
		return fail(error, EINVAL,
			    "%s:%d: this is neither [Section] nor Key=value. Mend it, or start it "
			    "with # to make it a comment.",
			    text_file_path(file), bad_line);
	return parser.result;
}

int settings_read_file(const char *path, struct assignments *list, struct error *error)
{
	_cleanup_(text_file_closep) struct text_file *file = NULL;
	int r = text_file_open(path, SETTINGS_MAX_BYTES, &file, error);

	return r < 0 ? r : settings_read(file, list, error);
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

int settings_read_configuration(struct assignments *list, struct error *error)
{
	_cleanup_(freep) char *main_file = xasprintf("%s/bioinput.conf", config_directory());
	_cleanup_(freep) char *folder = xasprintf("%s.d", main_file);
	_cleanup_(globfree) glob_t found = {};
	int r = settings_read_file(main_file, list, error);

	if (r >= 0 || r == -ENOENT)
		r = find_drop_ins(folder, &found, error);
	for (size_t i = 0; r >= 0 && i < found.gl_pathc; i++)
		r = settings_read_file(found.gl_pathv[i], list, error);
	return r;
}

bool settings_line_can_hold(const char *key, const char *value)
{
	return strlen(key) + strlen(value) + strlen("=\"\"") <= LINE_BYTES && !strstr(value, " ;");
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
	fclose(out);
	return text;
}
