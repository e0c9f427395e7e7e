// SPDX-License-Identifier: GPL-2.0-or-later
#include "service/daemon.h"

#include <inttypes.h>
#include <signal.h>
#include <systemd/sd-daemon.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "base/log.h"
#include "service/acquisition.h"
#include "service/bus.h"
#include "service/configuration.h"
#include "service/storage.h"
#include "service/vigil.h"

#define TICK_US 33333
#define TICK_ACCURACY_US 4000
/* Loading a large board from a slow card is work, not a hang. */
#define LOADING_WATCHDOG_US 30000000

static void perform(void *context, const struct action *action)
{
	struct daemon *daemon = context;

	if (daemon->output)
		output_perform(daemon->output, action, daemon->pipeline->now);
	if (daemon->sound)
		sound_perform(daemon->sound, action);
	if (action->type == ACTION_SAVE_TEXT)
		storage_note_text(daemon->storage, action->text);
	else if (action->type == ACTION_KEEP_SETTING)
		configuration_note_change(daemon->configuration, action->text);
}

static int apply(struct daemon *daemon, const struct settings *settings, bool reread,
		 struct error *error)
{
	_cleanup_(output_freep) struct output *output = NULL;
	const struct settings *running = &daemon->pipeline->settings;
	const struct content *old_content = daemon->pipeline->content;
	bool new_source = SETTINGS_DIFFER(running, settings, source);
	const char *unsaved_words;
	int r;

	if (!daemon->output || output_settings_differ(running, settings)) {
		r = output_new(settings, NULL, &output, error);
		/* A device that is not there yet is tried again; meanwhile the alarm works. */
		if (r == -EINVAL || (r < 0 && daemon->output))
			return r;
	}
	storage_save_words(daemon->storage);
	r = pipeline_configure(daemon->pipeline, settings, reread, error);
	if (r < 0)
		return r;

	unsaved_words = storage_unsaved(daemon->storage, LEARNED_WORDS_FILE);
	if (unsaved_words && daemon->pipeline->content != old_content) {
		content_set_learned_words(daemon->pipeline->content, unsaved_words);
		controller_words_changed(daemon->pipeline->controller);
	}
	if (output) {
		output_freep(&daemon->output);
		daemon->output = TAKE_PTR(output);
	}
	if (daemon->sound)
		sound_configure(daemon->sound, settings);
	else
		daemon->sound = sound_new(settings);
	acquisition_settings_changed(daemon->acquisition, new_source);
	bus_settings_changed(daemon->bus);
	return 0;
}

int daemon_apply(struct daemon *daemon, const struct settings *settings, bool reread,
		 struct error *error)
{
	uint64_t usual_us;
	bool watched = sd_watchdog_enabled(false, &usual_us) > 0;
	int r;

	if (watched)
		sd_notifyf(false, "WATCHDOG_USEC=%d", LOADING_WATCHDOG_US);
	r = apply(daemon, settings, reread, error);
	if (watched)
		sd_notifyf(false, "WATCHDOG_USEC=%" PRIu64, usual_us);
	return r;
}

/* Whatever is not on the path from frame to event. It runs only when no frames are waiting. */
static int on_tick(sd_event_source *timer, uint64_t due_us, void *context)
{
	struct daemon *daemon = context;
	double now = clock_seconds();

	acquisition_tick(daemon->acquisition, now);
	pipeline_set_muted(daemon->pipeline, now < daemon->muted_until);
	output_watch_tick(&daemon->output_watch, daemon, now);
	configuration_tick(daemon->configuration);
	storage_tick(daemon->storage, now);
	bus_tick(daemon->bus, now);
	vigil_tick(daemon->vigil, now);

	/* Whoever waits for the unit may then call it. */
	if (!daemon->ready && (!bus_is_connecting(daemon->bus) || now > daemon->started + 1)) {
		daemon->ready = true;
		sd_notify(false, "READY=1");
	}
	sd_event_source_set_time_relative(timer, TICK_US);
	return sd_event_source_set_enabled(timer, SD_EVENT_ONESHOT);
}

static int on_signal(sd_event_source *source, const struct signalfd_siginfo *info, void *context)
{
	struct daemon *daemon = context;
	struct error error;

	if (info->ssi_signo != SIGHUP)
		return sd_event_exit(daemon->loop, 0);
	configuration_reload(daemon->configuration, &error);
	return 0;
}

static int make_loop(struct daemon *daemon)
{
	const int handled[] = { SIGTERM, SIGINT, SIGQUIT, SIGHUP };
	int r = sd_event_new(&daemon->loop);
	sigset_t blocked;

	signal(SIGPIPE, SIG_IGN);
	signal(SIGXFSZ, SIG_IGN);
	sigemptyset(&blocked);
	for (size_t i = 0; r >= 0 && i < ARRAY_SIZE(handled); i++) {
		sigaddset(&blocked, handled[i]);
		sigprocmask(SIG_BLOCK, &blocked, NULL);
		r = sd_event_add_signal(daemon->loop, NULL, handled[i], on_signal, daemon);
	}
	if (r < 0)
		return r;
	return sd_event_add_time_relative(daemon->loop, NULL, CLOCK_MONOTONIC, 0, TICK_ACCURACY_US,
					  on_tick, daemon);
}

int daemon_new(const struct assignments *arguments, struct daemon **ret, struct error *error)
{
	_cleanup_(daemon_freep) struct daemon *daemon = new0(struct daemon, 1);
	int r = make_loop(daemon);

	if (r >= 0)
		r = storage_new(daemon, &daemon->storage);
	if (r < 0)
		return fail(error, -r, "cannot start: %s. Check the service's limits.",
			    strerror(-r));

	daemon->pipeline = pipeline_new(true, (struct action_sink){ perform, daemon });
	daemon->acquisition = acquisition_new(daemon);
	daemon->bus = bus_new(daemon);
	daemon->configuration = configuration_new(daemon, arguments);
	r = configuration_start(daemon->configuration, error);
	if (r < 0)
		return r;
	daemon->vigil = vigil_new(daemon);
	daemon->started = clock_seconds();
	*ret = TAKE_PTR(daemon);
	return 0;
}

void daemon_free(struct daemon *daemon)
{
	if (!daemon)
		return;
	sd_notify(false, "STOPPING=1");
	/* First let go of every button: nothing that follows may keep one down. */
	output_free(TAKE_PTR(daemon->output));
	if (daemon->storage)
		storage_finish(daemon->storage);
	vigil_free(daemon->vigil);
	acquisition_free(daemon->acquisition);
	pipeline_free(daemon->pipeline);
	sound_freep(&daemon->sound);
	sd_bus_slot_unref(daemon->mute_tether);
	sd_bus_slot_unref(daemon->loan_tether);
	bus_free(daemon->bus);
	configuration_free(daemon->configuration);
	storage_free(daemon->storage);
	sd_event_unref(daemon->loop);
	free(daemon);
}
