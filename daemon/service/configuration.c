// SPDX-License-Identifier: GPL-2.0-or-later
#include "service/configuration.h"

#include "base/alloc.h"
#include "base/log.h"
#include "base/paths.h"
#include "base/text.h"
#include "config/files.h"
#include "service/acquisition.h"
#include "service/library.h"
#include "service/storage.h"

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
	struct daemon *daemon;
	const struct assignments *arguments;
	struct layers running;
	size_t attempt; /* that @running came from */
	bool tuned_was_refused, approved;
	struct assignments last_saved; /* as TUNED_FILE, which the disk may not have yet */

	size_t undo_count;
	struct assignments undo[UNDO_DEPTH]; /* the oldest first */

	size_t noted_count;
	char noted[8][SETTING_NAME_SIZE + SETTING_VALUE_SIZE];
};

static void layers_clear(struct layers *layers)
{
	for (int layer = 0; layer < LAYER_COUNT; layer++)
		assignments_clear(&layers->of[layer]);
}

static int read_state_file(const char *name, struct assignments *list, struct error *error)
{
	_cleanup_(freep) char *path = xasprintf("%s/%s", state_directory(), name);

	return settings_read_file(path, list, error);
}

static int read_layer(enum layer layer, enum origin origin, struct assignments *list,
		      struct error *error)
{
	int r;

	if (origin == NOTHING)
		return 0;
	if (origin == LAST_GOOD)
		return read_state_file(last_good_files[layer], list, error);
	if (layer == LAYER_FILES)
		return settings_read_configuration(list, error);
	if (layer == LAYER_ENVIRONMENT)
		return assignments_from_environment(list, error);
	r = read_state_file(TUNED_FILE, list, error);
	return r == -ENOENT ? 0 : r;
}

/* @unsaved, unless NULL, stands in for TUNED_FILE. */
static int read_layers(size_t attempt, const struct assignments *unsaved, struct layers *layers,
		       struct error *error)
{
	int r = 0;

	for (int layer = 0; r >= 0 && layer < LAYER_COUNT; layer++) {
		enum origin origin = attempts[attempt][layer];

		if (unsaved && layer == LAYER_TUNED && origin == WANTED)
			assignments_copy(&layers->of[layer], unsaved);
		else
			r = read_layer(layer, origin, &layers->of[layer], error);
	}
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
		r = daemon_apply(configuration->daemon, &settings, reread, error);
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
	bool unsaved = storage_unsaved(configuration->daemon->storage, TUNED_FILE);
	int r = read_layers(attempt, unsaved ? &configuration->last_saved : NULL, &layers, error);

	/* The last resort must not depend on any file that somebody could have spoilt. */
	find_only_shipped_files(attempt == LAST_RESORT);
	if (r >= 0)
		r = run_layers(configuration, &layers, true, error);
	find_only_shipped_files((r < 0 ? configuration->attempt : attempt) == LAST_RESORT);
	if (r < 0)
		return r;
	configuration->attempt = attempt;
	configuration->tuned_was_refused = attempts[attempt][LAYER_TUNED] != WANTED;
	warn_of_hidden_settings(&configuration->running);
	return 0;
}

bool configuration_fall_back(struct configuration *configuration, const struct error *cause)
{
	struct daemon *daemon = configuration->daemon;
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
		problem_set(&daemon->problems, PART_SETTINGS, report.message);
		return true;
	}
	return false;
}

int configuration_start(struct configuration *configuration, struct error *error)
{
	int r = try_attempt(configuration, 0, error);

	if (r < 0 && library_mend()) {
		r = try_attempt(configuration, 0, error);
		if (r >= 0)
			pipeline_notify(configuration->daemon->pipeline, NOTICE_DAMAGED_FILE);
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
	problem_set(&configuration->daemon->problems, PART_SETTINGS, r < 0 ? error->message : NULL);
	return r;
}

/* On success, @tuned holds what was tuned before. */
static int run_tuned(struct configuration *configuration, struct assignments *tuned,
		     sd_bus_message *call, struct error *error)
{
	_cleanup_(layers_clear) struct layers layers = {};
	struct daemon *daemon = configuration->daemon;
	const enum origin *origins = attempts[configuration->attempt];
	int r;

	for (int layer = 0; layer < LAYER_COUNT; layer++)
		assignments_copy(&layers.of[layer],
				 layer == LAYER_TUNED ? tuned : &configuration->running.of[layer]);
	r = run_layers(configuration, &layers, false, error);
	if (r < 0)
		return r;

	storage_save(daemon->storage, TUNED_FILE, settings_to_text(tuned),
		     configuration->tuned_was_refused, call);
	assignments_copy(&configuration->last_saved, tuned);
	assignments_copy(tuned, &layers.of[LAYER_TUNED]);
	configuration->tuned_was_refused = false;
	if (configuration->attempt > 0 && origins[LAYER_FILES] == WANTED &&
	    origins[LAYER_ENVIRONMENT] == WANTED) {
		configuration->attempt = 0;
		problem_set(&daemon->problems, PART_SETTINGS, NULL);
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
			 sd_bus_message *call, struct error *error)
{
	_cleanup_(assignments_clear) struct assignments tuned = {};
	struct assignments *undo = configuration->undo;
	int r = retune(configuration, changes, &tuned, error);

	if (r >= 0)
		r = run_tuned(configuration, &tuned, call, error);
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

int configuration_undo(struct configuration *configuration, sd_bus_message *call,
		       struct error *error)
{
	int r;

	if (!configuration_can_undo(configuration))
		return fail(error, ENOENT, "there is no change to undo.");
	r = run_tuned(configuration, &configuration->undo[configuration->undo_count - 1], call,
		      error);
	if (r >= 0)
		assignments_clear(&configuration->undo[--configuration->undo_count]);
	return r;
}

bool configuration_can_undo(const struct configuration *configuration)
{
	return configuration->undo_count > 0;
}

void configuration_note_change(struct configuration *configuration, const char *change)
{
	size_t slot = configuration->noted_count;

	if (slot < ARRAY_SIZE(configuration->noted) &&
	    TEXT_COPY(configuration->noted[slot], change))
		configuration->noted_count++;
}

/* Settings are good once frames have passed through them. */
static void approve(struct configuration *configuration)
{
	struct daemon *daemon = configuration->daemon;

	configuration->approved = true;
	if (configuration->attempt > 0) {
		pipeline_notify(daemon->pipeline, NOTICE_LAST_GOOD_SETTINGS);
		return;
	}
	for (int layer = 0; layer < LAYER_COUNT; layer++)
		storage_save(daemon->storage, last_good_files[layer],
			     settings_to_text(&configuration->running.of[layer]), false, NULL);
}

void configuration_tick(struct configuration *configuration)
{
	for (size_t i = 0; i < configuration->noted_count; i++) {
		struct error error;

		if (configuration_change(configuration,
					 (const char *[]){ configuration->noted[i], NULL }, NULL,
					 &error) < 0)
			log_warning("%s", error.message);
	}
	configuration->noted_count = 0;

	if (!configuration->approved &&
	    acquisition_state(configuration->daemon->acquisition).streaming)
		approve(configuration);
}

static void ignore_action(void *context, const struct action *action)
{
}

int configuration_check(const struct assignments *arguments, struct error *error)
{
	_cleanup_(pipeline_freep) struct pipeline *pipeline =
		pipeline_new(false, (struct action_sink){ .perform = ignore_action });
	_cleanup_(output_freep) struct output *output = NULL;
	_cleanup_(layers_clear) struct layers layers = {};
	struct settings settings;
	int r = read_layers(0, NULL, &layers, error);

	if (r >= 0)
		r = resolve(&layers, arguments, &settings, error);
	if (r >= 0)
		r = pipeline_configure(pipeline, &settings, true, error);
	return r < 0 ? r : output_new(&settings, stdout, &output, error);
}

struct configuration *configuration_new(struct daemon *daemon, const struct assignments *arguments)
{
	struct configuration *configuration = new0(struct configuration, 1);

	configuration->daemon = daemon;
	configuration->arguments = arguments;
	return configuration;
}

void configuration_free(struct configuration *configuration)
{
	if (!configuration)
		return;
	layers_clear(&configuration->running);
	assignments_clear(&configuration->last_saved);
	while (configuration->undo_count > 0)
		assignments_clear(&configuration->undo[--configuration->undo_count]);
	free(configuration);
}
