// SPDX-License-Identifier: GPL-2.0-or-later
#include "service/configuration.h"

#include "base/alloc.h"
#include "base/log.h"
#include "base/paths.h"
#include "base/text.h"
#include "config/files.h"
#include "service/user-files.h"

#define UNDO_DEPTH 16

enum layer {
	LAYER_FILES,
	LAYER_TUNED,
	LAYER_ENVIRONMENT,
	LAYER_COUNT,
};

static const char *const last_good_files[LAYER_COUNT] = {
	[LAYER_FILES] = "last-good-files.conf",
	[LAYER_TUNED] = "last-good-tuned.conf",
	[LAYER_ENVIRONMENT] = "last-good-unit.conf",
};

enum origin {
	WANTED,
	LAST_GOOD,
	NOTHING,
};

static const char *const origin_names[] = {
	[WANTED] = "the current ones",
	[LAST_GOOD] = "the last good ones",
	[NOTHING] = "none",
};

/* Where each layer comes from, in the order tried: give up as little as possible. */
static const enum origin attempts[][LAYER_COUNT] = {
	{ WANTED, WANTED, WANTED },	     { LAST_GOOD, WANTED, WANTED },
	{ WANTED, LAST_GOOD, WANTED },	     { WANTED, WANTED, LAST_GOOD },
	{ LAST_GOOD, LAST_GOOD, LAST_GOOD }, { WANTED, NOTHING, WANTED },
	{ NOTHING, WANTED, WANTED },	     { NOTHING, NOTHING, WANTED },
	{ NOTHING, NOTHING, NOTHING },
};

#define LAST_RESORT (ARRAY_SIZE(attempts) - 1)

struct layers {
	struct assignments of[LAYER_COUNT];
};

struct configuration {
	const struct assignments *arguments;
	struct storage *storage;
	struct problems *problems;
	apply_settings *apply;
	void *context;

	struct layers running;
	size_t attempt; /* that @running came from */
	bool tuned_was_refused, approved;

	size_t undo_count;
	struct assignments undo[UNDO_DEPTH]; /* the oldest first */

	size_t queued_count;
	char queued[8][SETTING_NAME_SIZE + SETTING_VALUE_SIZE];
};

static void layers_clear(struct layers *layers)
{
	for (int layer = 0; layer < LAYER_COUNT; layer++)
		assignments_clear(&layers->of[layer]);
}

static int read_state_file(const struct state_files *files, const char *name,
			   struct assignments *list, struct error *error)
{
	_cleanup_(text_file_closep) struct text_file *file = NULL;
	int r = state_file_open(files, name, SETTINGS_MAX_BYTES, &file, error);

	return r < 0 ? r : settings_read(file, list, error);
}

static int read_layer(const struct state_files *files, enum layer layer, enum origin origin,
		      struct assignments *list, struct error *error)
{
	int r;

	if (origin == NOTHING)
		return 0;
	if (origin == LAST_GOOD)
		return read_state_file(files, last_good_files[layer], list, error);
	if (layer == LAYER_FILES)
		return settings_read_configuration(list, error);
	if (layer == LAYER_ENVIRONMENT)
		return assignments_from_environment(list, error);
	r = read_state_file(files, TUNED_FILE, list, error);
	return r == -ENOENT ? 0 : r;
}

static int read_layers(const struct state_files *files, size_t attempt, struct layers *layers,
		       struct error *error)
{
	int r = 0;

	for (int layer = 0; r >= 0 && layer < LAYER_COUNT; layer++)
		r = read_layer(files, layer, attempts[attempt][layer], &layers->of[layer], error);
	return r;
}

static int resolve(const struct layers *layers, const struct assignments *arguments,
		   struct settings *settings, struct error *error)
{
	const struct assignments *all[] = { &layers->of[LAYER_FILES], &layers->of[LAYER_TUNED],
					    &layers->of[LAYER_ENVIRONMENT], arguments, NULL };

	return assignments_resolve(all, settings, error);
}

/* On success, @layers holds the ones that were running. */
static int run_layers(struct configuration *configuration, struct layers *layers, bool reread,
		      struct error *error)
{
	struct layers old = configuration->running;
	struct settings settings;
	int r = resolve(layers, configuration->arguments, &settings, error);

	if (r >= 0)
		r = configuration->apply(configuration->context, &settings, reread, error);
	if (r < 0)
		return r;
	configuration->running = *layers;
	configuration->approved = false;
	*layers = old;
	return 0;
}

static void warn_of_hidden_settings(const struct layers *layers)
{
	const struct assignments *files = &layers->of[LAYER_FILES];

	for (const struct assignment *item = files->items; item < files->items + files->count;
	     item++) {
		const char *tuned = assignments_get(&layers->of[LAYER_TUNED], item->name);

		if (tuned && !streq(tuned, item->value))
			log_warning(
				"%s in %s is hidden by a tuned value. \"bioinput set --unset %s\" "
				"removes that.",
				item->name, config_directory(), item->name);
	}
}

static int try_attempt(struct configuration *configuration, size_t attempt, struct error *error)
{
	_cleanup_(layers_clear) struct layers layers = {};
	int r = read_layers(storage_files(configuration->storage), attempt, &layers, error);

	/* The last resort must not depend on any file that somebody could have spoilt. */
	find_only_shipped_files(attempt == LAST_RESORT);
	if (r >= 0)
		r = run_layers(configuration, &layers, true, error);
	find_only_shipped_files((r < 0 ? configuration->attempt : attempt) == LAST_RESORT);
	if (r < 0)
		return r;
	log_debug("settings: from the files, %s; tuned, %s; from the unit, %s",
		  origin_names[attempts[attempt][LAYER_FILES]],
		  origin_names[attempts[attempt][LAYER_TUNED]],
		  origin_names[attempts[attempt][LAYER_ENVIRONMENT]]);
	configuration->attempt = attempt;
	configuration->tuned_was_refused = attempts[attempt][LAYER_TUNED] != WANTED;
	warn_of_hidden_settings(&configuration->running);
	return 0;
}

bool configuration_fall_back(struct configuration *configuration, const struct error *cause)
{
	struct error report = *cause, ignored;

	for (size_t attempt = configuration->attempt + 1; attempt < ARRAY_SIZE(attempts);
	     attempt++) {
		bool first = configuration->attempt == 0;

		if (try_attempt(configuration, attempt, &ignored) < 0)
			continue;
		if (!first)
			return true;
		TEXT_APPEND(report.message, " Until then the last good settings run, or else the "
					    "defaults.");
		problem_set(configuration->problems, PART_SETTINGS, report.message);
		return true;
	}
	return false;
}

int configuration_start(struct configuration *configuration, struct error *error)
{
	int r = try_attempt(configuration, 0, error);

	if (r < 0 && user_files_mend()) {
		r = try_attempt(configuration, 0, error);
		if (r >= 0)
			problems_notify(configuration->problems, NOTICE_DAMAGED_FILE);
	}
	return r < 0 && !configuration_fall_back(configuration, error) ? r : 0;
}

int configuration_reload(struct configuration *configuration, struct error *error)
{
	int r = try_attempt(configuration, 0, error);

	if (r < 0)
		TEXT_APPEND(error->message, " The running settings are kept.");
	else
		log_info("the settings are reloaded");
	problem_set(configuration->problems, PART_SETTINGS, r < 0 ? error->message : NULL);
	return r;
}

/* On success, @tuned holds what was tuned before. */
static int run_tuned(struct configuration *configuration, struct assignments *tuned,
		     struct completion saved, struct error *error)
{
	_cleanup_(layers_clear) struct layers layers = {};
	const enum origin *origins = attempts[configuration->attempt];
	int r;

	for (int layer = 0; layer < LAYER_COUNT; layer++)
		assignments_copy(&layers.of[layer],
				 layer == LAYER_TUNED ? tuned : &configuration->running.of[layer]);
	r = run_layers(configuration, &layers, false, error);
	if (r < 0)
		return r;

	storage_save(configuration->storage, TUNED_FILE, settings_to_text(tuned),
		     configuration->tuned_was_refused, saved);
	assignments_copy(tuned, &layers.of[LAYER_TUNED]);
	configuration->tuned_was_refused = false;
	if (configuration->attempt > 0 && origins[LAYER_FILES] == WANTED &&
	    origins[LAYER_ENVIRONMENT] == WANTED) {
		configuration->attempt = 0;
		problem_set(configuration->problems, PART_SETTINGS, NULL);
	}
	return 0;
}

static int check_not_fixed(const struct configuration *configuration,
			   const struct assignments *tuned, struct error *error)
{
	const struct layers *running = &configuration->running;

	for (const struct assignment *item = tuned->items; item < tuned->items + tuned->count;
	     item++) {
		const char *before = assignments_get(&running->of[LAYER_TUNED], item->name);
		const char *fixed =
			assignments_get(configuration->arguments, item->name) ?:
				assignments_get(&running->of[LAYER_ENVIRONMENT], item->name);

		if (fixed && !streq(fixed, item->value) && !(before && streq(before, item->value)))
			return fail(
				error, EPERM,
				"%s is fixed in the unit or on the command line. Remove it there, "
				"with \"systemctl edit bioinputd\".",
				item->name);
	}
	return 0;
}

/* Fills @tuned with what is tuned now, and @changes over that. */
static int retune(const struct configuration *configuration, const char *const *changes,
		  struct assignments *tuned, struct error *error)
{
	int r = 0;

	assignments_copy(tuned, &configuration->running.of[LAYER_TUNED]);
	for (; r >= 0 && *changes; changes++)
		r = assignments_change(tuned, *changes, error);
	return r < 0 ? r : check_not_fixed(configuration, tuned, error);
}

int configuration_preview(const struct configuration *configuration, const char *const *changes,
			  struct settings *settings, struct error *error)
{
	_cleanup_(assignments_clear) struct assignments tuned = {};
	struct layers layers = configuration->running;
	int r = retune(configuration, changes, &tuned, error);

	layers.of[LAYER_TUNED] = tuned;
	return r < 0 ? r : resolve(&layers, configuration->arguments, settings, error);
}

int configuration_change(struct configuration *configuration, const char *const *changes,
			 struct completion saved, struct error *error)
{
	_cleanup_(assignments_clear) struct assignments tuned = {};
	struct assignments *undo = configuration->undo;
	int r = retune(configuration, changes, &tuned, error);

	if (r >= 0)
		r = run_tuned(configuration, &tuned, saved, error);
	if (r < 0)
		return r;

	if (configuration->undo_count == UNDO_DEPTH) {
		assignments_clear(&undo[0]);
		memmove(undo, undo + 1, --configuration->undo_count * sizeof(*undo));
	}
	undo[configuration->undo_count++] = tuned;
	tuned = (struct assignments){};
	return 0;
}

int configuration_undo(struct configuration *configuration, struct completion saved,
		       struct error *error)
{
	int r;

	if (!configuration_can_undo(configuration))
		return fail(error, ENOENT, "there is no change to undo.");
	r = run_tuned(configuration, &configuration->undo[configuration->undo_count - 1], saved,
		      error);
	if (r >= 0)
		assignments_clear(&configuration->undo[--configuration->undo_count]);
	return r;
}

bool configuration_can_undo(const struct configuration *configuration)
{
	return configuration->undo_count > 0;
}

void configuration_change_soon(struct configuration *configuration, const char *change)
{
	size_t slot = configuration->queued_count;

	if (slot < ARRAY_SIZE(configuration->queued) &&
	    TEXT_COPY(configuration->queued[slot], change))
		configuration->queued_count++;
}

static void approve(struct configuration *configuration)
{
	configuration->approved = true;
	if (configuration->attempt > 0) {
		problems_notify(configuration->problems, NOTICE_LAST_GOOD_SETTINGS);
		return;
	}
	for (int layer = 0; layer < LAYER_COUNT; layer++)
		storage_save(configuration->storage, last_good_files[layer],
			     settings_to_text(&configuration->running.of[layer]), false,
			     (struct completion){});
}

void configuration_tick(struct configuration *configuration, bool streaming)
{
	for (size_t i = 0; i < configuration->queued_count; i++) {
		struct error error;

		if (configuration_change(configuration,
					 (const char *[]){ configuration->queued[i], NULL },
					 (struct completion){}, &error) < 0)
			log_warning("%s", error.message);
	}
	configuration->queued_count = 0;

	if (!configuration->approved && streaming)
		approve(configuration);
}

int configuration_read(const struct assignments *arguments, struct settings *settings,
		       struct error *error)
{
	_cleanup_(layers_clear) struct layers layers = {};
	int r = read_layers(&state_files_on_disk, 0, &layers, error);

	return r < 0 ? r : resolve(&layers, arguments, settings, error);
}

struct configuration *configuration_new(const struct assignments *arguments,
					struct storage *storage, struct problems *problems,
					apply_settings *apply, void *context)
{
	struct configuration *configuration = new0(struct configuration, 1);

	configuration->arguments = arguments;
	configuration->storage = storage;
	configuration->problems = problems;
	configuration->apply = apply;
	configuration->context = context;
	return configuration;
}

void configuration_free(struct configuration *configuration)
{
	if (!configuration)
		return;
	layers_clear(&configuration->running);
	while (configuration->undo_count > 0)
		assignments_clear(&configuration->undo[--configuration->undo_count]);
	free(configuration);
}
