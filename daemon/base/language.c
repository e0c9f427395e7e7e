// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/language.h"

#include <ctype.h>
#include <dirent.h>
#include <pthread.h>
#include <sys/stat.h>

#include "base/alloc.h"
#include "base/log.h"
#include "base/paths.h"
#include "base/text.h"

#define FOLDER "languages"
#define SUFFIX ".po"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

struct language {
	char code[LANGUAGE_CODE_SIZE];
	struct catalogue catalogue;
	struct stat file; /* as it was when read */
	struct error fault; /* empty if it was read whole */
	struct language *older;
};

const struct language language_english = { .code = "en" };

/* Not the state directory, which the panel and the overlay cannot read. The first wins. */
static const char *(*const directories[])(void) = { config_directory, data_directory };

const struct catalogue *language_catalogue(const struct language *language)
{
	return &(language ?: LANGUAGE_ENGLISH)->catalogue;
}

const char *translate(const struct language *language, const char *english)
{
	const char *context_end = strstr(english, CONTEXT_END);

	return catalogue_find(language_catalogue(language), english) ?:
		       (context_end ? context_end + 1 : english);
}

const char *language_code(const struct language *language)
{
	return (language ?: LANGUAGE_ENGLISH)->code;
}

const char *language_name(const struct language *language)
{
	/* TRANSLATORS: not the word for English, but what your language calls itself. */
	const char *english = NC_("name of this language", "English");

	if (!language || language == LANGUAGE_ENGLISH)
		return translate(language, english);
	return catalogue_find(&language->catalogue, english) ?: language->code;
}

void language_tag(const struct language *language, char tag[LANGUAGE_CODE_SIZE])
{
	char *separator;

	text_copy(tag, LANGUAGE_CODE_SIZE, language_code(language));
	separator = strchr(tag, '_');
	if (separator)
		*separator = '-';
}

/* Two or three small letters, then perhaps "_" and a country's two capitals, as gettext has it. */
static bool read_code(const char *text, char code[LANGUAGE_CODE_SIZE])
{
	size_t length = strspn(text, LETTERS);
	const char *rest = text + length;

	if (length < 2 || length > 3 ||
	    (*rest && (*rest != '_' || strspn(rest + 1, LETTERS) != 2 || rest[3])))
		return false;
	for (size_t i = 0; i <= strlen(text); i++)
		code[i] = i < length ? tolower(text[i]) : toupper(text[i]);
	return true;
}

static char *find_file(const char *code, struct stat *file)
{
	for (size_t i = 0; i < ARRAY_SIZE(directories); i++) {
		char *path = xasprintf("%s/" FOLDER "/%s" SUFFIX, directories[i](), code);

		if (stat(path, file) == 0 && S_ISREG(file->st_mode))
			return path;
		free(path);
	}
	return NULL;
}

static bool is_unchanged(const struct stat *old, const struct stat *now)
{
	return old->st_dev == now->st_dev && old->st_ino == now->st_ino &&
	       old->st_size == now->st_size && old->st_ctim.tv_sec == now->st_ctim.tv_sec &&
	       old->st_ctim.tv_nsec == now->st_ctim.tv_nsec;
}

/* An edited file makes a new language, since text of the old one may be on show. */
static const struct language *load(const char *code, const char *path, const struct stat *file)
{
	static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
	static struct language *newest;
	struct language *language;

	pthread_mutex_lock(&lock);
	language = newest;
	while (language && !(streq(language->code, code) && is_unchanged(&language->file, file)))
		language = language->older;
	if (!language) {
		language = new0(struct language, 1);
		TEXT_COPY(language->code, code);
		language->file = *file;
		language->older = newest;
		newest = language;
		if (catalogue_read(path, &language->catalogue, &language->fault) < 0)
			log_warning("%s What could not be read stays in English.",
				    language->fault.message);
	}
	pthread_mutex_unlock(&lock);
	return language;
}

const struct language *language_find(const char *code)
{
	_cleanup_(freep) char *path = NULL;
	char canonical[LANGUAGE_CODE_SIZE];
	struct stat file;

	if (!read_code(code, canonical))
		return NULL;
	if (streq(canonical, language_english.code))
		return LANGUAGE_ENGLISH;
	path = find_file(canonical, &file);
	return path ? load(canonical, path, &file) : NULL;
}

const struct language *language_without_catalogue(const char *code)
{
	_cleanup_(freep) char *path = NULL;
	char canonical[LANGUAGE_CODE_SIZE];

	if (!read_code(code, canonical))
		return NULL;
	path = xasprintf("%s/" FOLDER "/%s" SUFFIX, data_directory(), canonical);
	return load(canonical, path, &(struct stat){});
}

const struct error *language_fault(const struct language *language)
{
	return language && *language->fault.message ? &language->fault : NULL;
}

static const struct language *find_before(const char *text, const char *ends)
{
	_cleanup_(freep) char *code = xasprintf("%.*s", (int)strcspn(text, ends), text);

	return language_find(code);
}

const struct language *language_of_locale(const char *locale)
{
	return find_before(locale, ".@") ?: find_before(locale, "_.@");
}

static void add_in_order(struct languages *languages, const struct language *language)
{
	size_t at = languages->count;

	for (size_t i = 0; i < languages->count; i++) {
		if (streq(languages->items[i]->code, language->code))
			return;
	}
	for (; at > 1 && strcmp(languages->items[at - 1]->code, language->code) > 0; at--)
		languages->items[at] = languages->items[at - 1];
	languages->items[at] = language;
	languages->count++;
}

static void list_folder(const char *directory, struct languages *languages)
{
	_cleanup_(freep) char *path = xasprintf("%s/" FOLDER, directory);
	DIR *folder = opendir(path);
	const struct dirent *entry;

	if (!folder)
		return;
	while (languages->count < MAX_LANGUAGES && (entry = readdir(folder))) {
		const struct language *language = find_before(entry->d_name, ".");

		if (language)
			add_in_order(languages, language);
	}
	closedir(folder);
}

void languages_list(struct languages *languages)
{
	*languages = (struct languages){ .count = 1, .items = { LANGUAGE_ENGLISH } };
	for (size_t i = 0; i < ARRAY_SIZE(directories); i++)
		list_folder(directories[i](), languages);
	for (size_t i = 0; i < languages->count; i++)
		languages->codes[i] = languages->items[i]->code;
}
