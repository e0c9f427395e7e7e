// SPDX-License-Identifier: GPL-2.0-or-later
#include "content/content.h"

#include "base/alloc.h"
#include "base/paths.h"
#include "base/text.h"
#include "content/learned-words.h"
#include "content/morse-table.h"
#include "content/obf.h"
#include "content/vocabulary.h"
#include "control/mode.h"

struct store {
	struct content content;
	struct pool pool;
	struct predictor predictor;
	bool words_unread; /* their file was not read, and must not be replaced */
};

static struct store *store_of(struct content *content)
{
	return container_of(content, struct store, content);
}

static int load_board(struct store *store, const char *key, const char *name, const char *language,
		      const struct board **ret, struct error *error)
{
	_cleanup_(freep) char *localised = xasprintf("%s-%s", name, language);
	_cleanup_(freep) char *english = xasprintf("%s-%s", name, language_code(LANGUAGE_ENGLISH));
	_cleanup_(freep) char *path =
		strchr(name, '/') ? NULL : find_named_file("boards", localised, ".obf");
	int r;

	path = path ?: find_named_file("boards", name, ".obf");
	path = path ?: find_named_file("boards", name, ".obz");
	path = path ?: find_named_file("boards", english, ".obf");
	if (!path)
		return fail(error, ENOENT,
			    "Boards.%s: there is no board \"%s\". Put it in %s/boards, or give its "
			    "path.",
			    key, name, config_directory());
	r = obf_load(path, &store->pool, ret, error);
	return r < 0 ? fail_at(error, r, "Boards.%s", key) : 0;
}

/* The shipped board of that @name, or else the @usual one, in English if need be. */
static const struct board *shipped_board(struct store *store, const char *name, const char *usual,
					 const char *language)
{
	/* Any board is given rows that lead to help and to the menu. */
	static const struct board empty = { .name = "" };
	const struct board *board;
	struct error ignored;
	int r;

	find_only_shipped_files(true);
	r = load_board(store, "", name, language, &board, &ignored);
	if (r < 0)
		r = load_board(store, "", usual, language, &board, &ignored);
	if (r < 0)
		r = load_board(store, "", usual, language_code(LANGUAGE_ENGLISH), &board, &ignored);
	find_only_shipped_files(false);
	return r < 0 ? &empty : board;
}

static int load_boards(struct store *store, const struct board_settings *names,
		       const char *language, struct file_faults *faults, struct error *error)
{
	struct content *content = &store->content;
	const struct {
		enum file_use use;
		const char *key, *name, *usual;
		const struct board **board;
	} boards[] = {
		{ FILE_KEYBOARD, "Keyboard", names->keyboard, "keyboard", &content->keyboard },
		{ FILE_PHRASES, "Phrases", names->phrases, "phrases", &content->phrases },
		/* Without this one, its mode shows the phrases. */
		{ FILE_OWN_BOARD, "Own", names->own, NULL, &content->own },
	};

	for (size_t i = 0; i < ARRAY_SIZE(boards); i++) {
		const char *name = boards[i].name, *usual = boards[i].usual;
		int r = 0;

		if (*name || usual)
			r = load_board(store, boards[i].key, name, language, boards[i].board,
				       error);
		if (file_faults_note(faults, boards[i].use, r, error) < 0)
			return r;
		if (r < 0)
			*boards[i].board =
				usual ? shipped_board(store, name, usual, language) : NULL;
	}
	return 0;
}

static int read_morse(struct store *store, const char *table, const char *language,
		      struct error *error)
{
	const char *name = *table ? table : language;
	_cleanup_(freep) char *path = find_named_file("morse", name, ".txt");

	store->content.morse_keys = store->content.morse_mouse = (struct morse_table){};
	if (!path && !*table)
		path = find_named_file("morse", language_code(LANGUAGE_ENGLISH), ".txt");
	if (!path)
		return fail(error, ENOENT,
			    "Morse.Table: there is no table \"%s\". Put it in %s/morse, or give "
			    "its path.",
			    name, config_directory());
	return morse_tables_load(path, &store->pool, &store->content.morse_keys,
				 &store->content.morse_mouse, error);
}

static int load_morse(struct store *store, const char *table, const char *language,
		      struct file_faults *faults, struct error *error)
{
	int r = read_morse(store, table, language, error);
	struct error ignored;

	if (file_faults_note(faults, FILE_MORSE, r, error) < 0 || r >= 0)
		return r;
	find_only_shipped_files(true);
	if (read_morse(store, "", language, &ignored) < 0 &&
	    read_morse(store, "", language_code(LANGUAGE_ENGLISH), &ignored) < 0)
		store->content.morse_keys.count = store->content.morse_mouse.count = 0;
	find_only_shipped_files(false);
	return 0;
}

/* If not even the shipped words load, nothing is predicted or learned. */
static int load_usual_words(struct store *store, const struct settings *settings)
{
	struct settings usual = *settings;
	struct error ignored;
	int r;

	*usual.control.typing.dictionary = '\0';
	if (vocabulary_load(&usual, &store->pool, &store->predictor, &ignored) >= 0)
		return 0;
	find_only_shipped_files(true);
	r = vocabulary_load(&usual, &store->pool, &store->predictor, &ignored);
	find_only_shipped_files(false);
	return r;
}

static int load_words(struct store *store, const struct settings *settings,
		      const struct state_files *personal, struct file_faults *faults,
		      struct error *error)
{
	int r = vocabulary_load(settings, &store->pool, &store->predictor, error);

	if (file_faults_note(faults, FILE_WORDS, r, error) < 0)
		return r;
	if (r < 0)
		r = load_usual_words(store, settings);
	if (r >= 0 && personal)
		store->words_unread = !learned_words_load(personal, &store->predictor);
	return 0;
}

int content_load_despite(const struct settings *settings, const struct state_files *personal,
			 struct file_faults *faults, struct content **ret, struct error *error)
{
	const struct control_settings *control = &settings->control;
	const char *language = language_code(settings->general.language);
	struct store *store = new0(struct store, 1);
	_cleanup_(content_freep) struct content *content = &store->content;
	struct mode_list modes;
	int r;

	content->predictor = &store->predictor;
	r = mode_list_read(control, &modes, error);
	if (r >= 0)
		r = load_boards(store, &control->boards, language, faults, error);
	if (r >= 0)
		r = load_morse(store, control->morse.table, language, faults, error);
	if (r >= 0 && control->typing.predict && mode_list_has(&modes, &keyboard_mode))
		r = load_words(store, settings, personal, faults, error);
	else
		file_faults_note(faults, FILE_WORDS, 0, error);
	if (r < 0)
		return r;
	*ret = TAKE_PTR(content);
	return 0;
}

int content_load(const struct settings *settings, const struct state_files *personal,
		 struct content **ret, struct error *error)
{
	return content_load_despite(settings, personal, &(struct file_faults){}, ret, error);
}

void content_free(struct content *content)
{
	if (!content)
		return;
	pool_clear(&store_of(content)->pool);
	free(store_of(content));
}

char *content_take_learned_words(struct content *content)
{
	struct store *store = store_of(content);
	struct predictor *predictor = &store->predictor;

	/* Erasing is always obeyed. */
	if (!predictor->changed || (store->words_unread && predictor->pair_count))
		return NULL;
	predictor->changed = store->words_unread = false;
	return learned_words_to_text(predictor);
}

void content_forget_words(struct content *content)
{
	predictor_forget(content->predictor);
}

int content_check_board(const char *path, struct error *error)
{
	_cleanup_(pool_clear) struct pool pool = {};
	const struct board *board;

	return obf_load(path, &pool, &board, error);
}
