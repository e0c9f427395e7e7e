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

static int load_boards(struct store *store, const struct board_settings *names,
		       const char *language, struct error *error)
{
	struct content *content = &store->content;
	int r = load_board(store, "Keyboard", names->keyboard, language, &content->keyboard, error);

	if (r >= 0)
		r = load_board(store, "Phrases", names->phrases, language, &content->phrases,
			       error);
	if (r >= 0 && *names->own)
		r = load_board(store, "Own", names->own, language, &content->own, error);
	return r;
}

static int load_morse(struct store *store, const char *table, const char *language,
		      struct error *error)
{
	const char *name = *table ? table : language;
	_cleanup_(freep) char *path = find_named_file("morse", name, ".txt");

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

static int load_words(struct store *store, const struct settings *settings,
		      const struct state_files *personal, struct error *error)
{
	int r = vocabulary_load(settings, &store->pool, &store->predictor, error);

	if (r >= 0 && personal)
		store->words_unread = !learned_words_load(personal, &store->predictor);
	return r;
}

int content_load(const struct settings *settings, const struct state_files *personal,
		 struct content **ret, struct error *error)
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
		r = load_boards(store, &control->boards, language, error);
	if (r >= 0)
		r = load_morse(store, control->morse.table, language, error);
	if (r >= 0 && control->typing.predict && mode_list_has(&modes, &keyboard_mode))
		r = load_words(store, settings, personal, error);
	if (r < 0)
		return r;
	*ret = TAKE_PTR(content);
	return 0;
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
