// SPDX-License-Identifier: GPL-2.0-or-later
#include "service/configuration.h"

#include "base/alloc.h"
#include "base/log.h"
#include "base/paths.h"
#include "base/text.h"
#include "config/files.h"
#include "service/file-watch.h"
#include "service/shortfall.h"
#include "service/suspects.h"
#include "service/user-files.h"

#define UNDO_DEPTH 16

struct configuration {
	const struct assignments *arguments;
	struct storage *storage;
	struct problems *problems;
	apply_settings *apply;
	void *context;

	struct layers running;
	struct file_faults faults;
	struct shortfall shortfall;
	struct suspects suspects;
	struct file_watch *file_watch;
	bool source_refuses_all; /* so leaving settings out is no use */
	bool approved, told;

	size_t undo_count;
	struct assignments undo[UNDO_DEPTH]; /* the oldest first */

	size_t queued_count;
	char queued[8][SETTING_NAME_SIZE + SETTING_VALUE_SIZE];
};

/* The settings, if no layer up to @top has a mistake. */
static int resolve_strictly(struct layers *layers, enum layer_place top, struct settings *settings,
			    struct error *error)
{
	int r = layers_resolve(layers, settings, error);

	for (enum layer_place place = 0; place <= top; place++) {
		if (layers->of[place].mistakes.count)
			return fail(error, EINVAL, "%s",
				    layers->of[place].mistakes.items[0].cause.message);
	}
	return r;
}

static int run(struct configuration *configuration, const struct layers *layers,
	       const struct settings *settings, bool reread, struct file_faults faults,
	       struct error *error)
{
	int r = configuration->apply(configuration->context, settings, reread, &faults, error);
	struct shortfall shortfall;

	if (r < 0)
		return r;
	layers_copy(&configuration->running, layers);
	configuration->faults = faults;
	configuration->faults.accept_new = false;
	configuration->approved = false;

	shortfall = shortfall_of(layers, &faults, settings->general.language);
	if (!streq(shortfall.problem.message, configuration->shortfall.problem.message)) {
		configuration->told = false;
		problem_set(configuration->problems, PART_SETTINGS,
			    *shortfall.problem.message ? shortfall.problem.message : NULL);
	}
	configuration->shortfall = shortfall;
	return 0;
}

static int run_despite_files(struct configuration *configuration, struct layers *layers,
			     struct error *error)
{
	struct settings settings;
	int r = layers_resolve(layers, &settings, error);

	if (r < 0)
		return r;
	return run(configuration, layers, &settings, true,
		   (struct file_faults){ .accept_new = true }, error);
}

/* A wrong guess can hide behind a right one, so each from @first on is tried back in its place. */
static void review_guesses(struct configuration *configuration, size_t first)
{
	const struct layers *running = &configuration->running;

	/* The last is the one that made the settings work. */
	for (size_t i = first; i + 1 < running->refused.count;) {
		_cleanup_(layers_clear) struct layers layers = {};
		const struct assignment *guess = &running->refused.items[i].setting;
		struct error ignored;

		layers_copy(&layers, running);
		mistakes_remove(&layers.refused, guess->name, guess->value);
		if (run_despite_files(configuration, &layers, &ignored) < 0)
			i++;
	}
}

/* Leaves settings out until the rest run. On failure, @error has the first cause. */
static int run_what_works(struct configuration *configuration, struct layers *layers,
			  struct error *error)
{
	size_t first_guess = layers->refused.count;
	int first = run_despite_files(configuration, layers, error), r = first;
	struct error failure;

	if (first >= 0)
		return 0;
	failure = *error;
	while (r < 0 && suspects_next(&configuration->suspects, layers, &failure))
		r = run_despite_files(configuration, layers, &failure);
	if (r < 0)
		return first;
	review_guesses(configuration, first_guess);
	return 0;
}

static void warn_of_hidden_settings(const struct layers *layers)
{
	const struct assignments *files = &layers->of[LAYER_FILES].wanted;

	for (const struct assignment *item = files->items; item < files->items + files->count;
	     item++) {
		const char *tuned = assignments_get(&layers->of[LAYER_TUNED].wanted, item->name);

		if (tuned && !streq(tuned, item->value))
			log_warning(
				"%s in %s is hidden by a tuned value. \"bioinput set --unset %s\" "
				"removes that.",
				item->name, config_directory(), item->name);
	}
}

static void end_search(struct configuration *configuration, const struct layers *layers)
{
	suspects_reset(&configuration->suspects, layers);
	configuration->source_refuses_all = false;
}

static int load_what_works(struct configuration *configuration, struct error *error)
{
	_cleanup_(layers_clear) struct layers layers = {};

	layers_read(&layers, storage_files(configuration->storage), configuration->arguments);
	file_watch_reset(configuration->file_watch, &layers);
	end_search(configuration, &layers);
	return run_what_works(configuration, &layers, error);
}

bool configuration_fall_back(struct configuration *configuration, const struct error *cause)
{
	_cleanup_(layers_clear) struct layers layers = {};
	struct error ignored;

	if (configuration->source_refuses_all)
		return false;
	layers_copy(&layers, &configuration->running);
	if (suspects_next(&configuration->suspects, &layers, cause) &&
	    run_what_works(configuration, &layers, &ignored) >= 0)
		return true;
	load_what_works(configuration, &ignored);
	configuration->source_refuses_all = true;
	return false;
}

int configuration_start(struct configuration *configuration, struct error *error)
{
	bool restored = user_files_restore();
	int r = load_what_works(configuration, error);

	if (r < 0)
		return r;
	if (restored)
		problems_notify(configuration->problems, NOTICE_FILE_BACK);
	if (configuration->shortfall.awaits_file && user_files_mend() &&
	    load_what_works(configuration, error) >= 0)
		problems_notify(configuration->problems, NOTICE_DAMAGED_FILE);
	warn_of_hidden_settings(&configuration->running);
	return 0;
}

int configuration_reload(struct configuration *configuration, struct error *error)
{
	_cleanup_(layers_clear) struct layers layers = {};
	struct settings settings;
	int r;

	layers_read(&layers, storage_files(configuration->storage), configuration->arguments);
	r = resolve_strictly(&layers, LAYER_ENVIRONMENT, &settings, error);
	if (r >= 0)
		r = run(configuration, &layers, &settings, true, (struct file_faults){}, error);
	if (r < 0) {
		TEXT_APPEND(error->message, " The running settings are kept.");
	} else {
		end_search(configuration, &layers);
		warn_of_hidden_settings(&layers);
		log_info("the settings are reloaded");
	}
	/* What has fallen back matters more than a reload that changed nothing. */
	if (!*configuration->shortfall.problem.message)
		problem_set(configuration->problems, PART_SETTINGS, r < 0 ? error->message : NULL);
	else if (r < 0)
		log_error("%s", error->message);
	return r;
}

int configuration_reread_files(struct configuration *configuration, struct error *error)
{
	_cleanup_(layers_clear) struct layers layers = {};
	struct settings settings;
	int r;

	layers_copy(&layers, &configuration->running);
	r = layers_resolve(&layers, &settings, error);
	return r < 0 ? r :
		       run(configuration, &layers, &settings, true, configuration->faults, error);
}

/* Whatever was held against the values in @list that @other does not have is forgotten. */
static void forget_mistakes(struct layers *layers, const struct assignments *list,
			    const struct assignments *other)
{
	for (const struct assignment *item = list->items; item < list->items + list->count;
	     item++) {
		const char *value = assignments_get(other, item->name);

		if (value && streq(value, item->value))
			continue;
		mistakes_remove(&layers->of[LAYER_TUNED].mistakes, item->name, NULL);
		mistakes_remove(&layers->refused, item->name, NULL);
	}
}

/* Fills @layers with the running ones, and @tuned in its place. @named is what was asked for. */
static int resolve_tuned(const struct configuration *configuration, const struct assignments *tuned,
			 const struct assignments *named, struct layers *layers,
			 struct settings *settings, struct error *error)
{
	const struct layers *running = &configuration->running;
	bool names_profile = assignments_get(named, PROFILE_SETTING);
	int r;

	layers_copy(layers, running);
	assignments_copy(&layers->of[LAYER_TUNED].wanted, tuned);
	forget_mistakes(layers, &running->of[LAYER_TUNED].wanted, tuned);
	forget_mistakes(layers, named, &(struct assignments){});
	/* These leave with the old file, which is put aside. */
	mistakes_remove(&layers->of[LAYER_TUNED].mistakes, "", NULL);
	if (names_profile)
		*layers->profile = '\0';
	r = layers_resolve(layers, settings, error);
	if (r >= 0 && (names_profile || !streq(layers->profile, running->profile)))
		r = resolve_strictly(layers, LAYER_PROFILE, settings, error);
	return r;
}

/* On success, @tuned holds what was tuned before. */
static int run_tuned(struct configuration *configuration, struct assignments *tuned,
		     const struct assignments *named, struct completion saved, struct error *error)
{
	const struct layer *running = &configuration->running.of[LAYER_TUNED];
	bool has_unreadable_lines = mistakes_find(&running->mistakes, "", NULL);
	_cleanup_(assignments_clear) struct assignments before = {};
	_cleanup_(layers_clear) struct layers layers = {};
	struct settings settings;
	int r = resolve_tuned(configuration, tuned, named, &layers, &settings, error);

	assignments_copy(&before, &running->wanted);
	if (r >= 0)
		r = run(configuration, &layers, &settings, false, configuration->faults, error);
	if (r < 0)
		return r;
	end_search(configuration, &layers);
	storage_save(configuration->storage, TUNED_FILE, settings_to_text(tuned),
		     has_unreadable_lines, saved);
	assignments_copy(tuned, &before);
	return 0;
}

static int check_not_fixed(const struct configuration *configuration,
			   const struct assignments *tuned, struct error *error)
{
	const struct layers *running = &configuration->running;

	for (const struct assignment *item = tuned->items; item < tuned->items + tuned->count;
	     item++) {
		const char *before = assignments_get(&running->of[LAYER_TUNED].wanted, item->name);
		const char *fixed =
			assignments_get(configuration->arguments, item->name) ?:
				assignments_get(&running->of[LAYER_ENVIRONMENT].wanted, item->name);

		if (fixed && !streq(fixed, item->value) && !(before && streq(before, item->value)))
			return fail(
				error, EPERM,
				"%s is fixed in the unit or on the command line. Remove it there, "
				"with \"systemctl edit bioinputd\".",
				item->name);
	}
	return 0;
}

/* Fills @tuned with what is tuned now, and @changes over that; @named gets the values they set. */
static int retune(const struct configuration *configuration, const char *const *changes,
		  struct assignments *tuned, struct assignments *named, struct error *error)
{
	int r = 0;

	assignments_copy(tuned, &configuration->running.of[LAYER_TUNED].wanted);
	for (; r >= 0 && *changes; changes++) {
		r = assignments_change(tuned, *changes, error);
		if (r >= 0 && strchr(*changes, '='))
			r = assignments_change(named, *changes, error);
	}
	return r < 0 ? r : check_not_fixed(configuration, tuned, error);
}

int configuration_preview(const struct configuration *configuration, const char *const *changes,
			  struct settings *settings, struct error *error)
{
	_cleanup_(assignments_clear) struct assignments tuned = {}, named = {};
	_cleanup_(layers_clear) struct layers layers = {};
	int r = retune(configuration, changes, &tuned, &named, error);

	return r < 0 ? r : resolve_tuned(configuration, &tuned, &named, &layers, settings, error);
}

int configuration_change(struct configuration *configuration, const char *const *changes,
			 struct completion saved, struct error *error)
{
	_cleanup_(assignments_clear) struct assignments tuned = {}, named = {};
	struct assignments *undo = configuration->undo;
	int r = retune(configuration, changes, &tuned, &named, error);

	if (r >= 0)
		r = run_tuned(configuration, &tuned, &named, saved, error);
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
	r = run_tuned(configuration, &configuration->undo[configuration->undo_count - 1],
		      &(struct assignments){}, saved, error);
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
	end_search(configuration, &configuration->running);
	layers_approve(&configuration->running, configuration->storage);
	for (int notice = 0; !configuration->told && notice < NOTICE_COUNT; notice++) {
		if (configuration->shortfall.notices[notice])
			problems_notify(configuration->problems, notice);
	}
	configuration->told = true;
}

void configuration_tick(struct configuration *configuration, bool streaming, double now)
{
	struct error error;

	/* First, while @streaming is still true of the running settings. */
	if (!configuration->approved && streaming)
		approve(configuration);
	if (configuration->shortfall.awaits_file && file_watch_poll(configuration->file_watch, now))
		load_what_works(configuration, &error);

	for (size_t i = 0; i < configuration->queued_count; i++) {
		if (configuration_change(configuration,
					 (const char *[]){ configuration->queued[i], NULL },
					 (struct completion){}, &error) < 0)
			log_warning("%s", error.message);
	}
	configuration->queued_count = 0;
}

int configuration_read(const struct assignments *arguments, struct settings *settings,
		       struct error *error)
{
	_cleanup_(layers_clear) struct layers layers = {};

	layers_read(&layers, &state_files_on_disk, arguments);
	return resolve_strictly(&layers, LAYER_ENVIRONMENT, settings, error);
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
	configuration->file_watch = file_watch_new(storage);
	return configuration;
}

void configuration_free(struct configuration *configuration)
{
	if (!configuration)
		return;
	layers_clear(&configuration->running);
	suspects_clear(&configuration->suspects);
	file_watch_free(configuration->file_watch);
	while (configuration->undo_count > 0)
		assignments_clear(&configuration->undo[--configuration->undo_count]);
	free(configuration);
}
