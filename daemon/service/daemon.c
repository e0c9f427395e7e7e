// SPDX-License-Identifier: GPL-2.0-or-later
#include "service/daemon.h"

#include <signal.h>
#include <systemd/sd-daemon.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "base/log.h"
#include "service/bus.h"
#include "service/methods.h"
#include "service/outputs.h"
#include "service/restart-memory.h"
#include "service/state-log.h"
#include "service/view-signals.h"
#include "service/watchdog.h"

/* Displays are updated 30 times a second. */
#define TICK_US 33333
#define TICK_ACCURACY_US 4000
/* With a bus that does not answer, the unit counts as started after this. */
#define BUS_WAIT_SECONDS 1
/* A daemon that keeps dying younger than this gives the person no real control. */
#define STEADY_SECONDS 5

struct daemon {
	sd_event *loop;
	struct problems problems;
	struct storage *storage;
	struct pipeline *pipeline;
	struct outputs *outputs;
	struct writing *writing;
	struct acquisition *acquisition;
	struct configuration *configuration;
	struct user_files user_files;
	struct methods methods;
	struct bus *bus;
	struct view_signals view_signals;
	struct restart_memory *memory;
	struct call_log *call_log;
	struct state_log state_log;
	struct watchdog watchdog;

	double started;
	bool after_crash, ready;
};

static void perform(void *context, const struct action *action)
{
	struct daemon *daemon = context;

	outputs_perform(daemon->outputs, action);
	if (action->type == ACTION_SAVE_TEXT)
		writing_add_text(daemon->writing, action->text);
	else if (action->type == ACTION_KEEP_SETTING)
		configuration_change_soon(daemon->configuration, action->text);
}

static void notify(void *context, enum notice notice)
{
	struct pipeline *pipeline = ((struct daemon *)context)->pipeline;

	pipeline_notify(pipeline, notice_text(notice, &pipeline->settings.general));
}

static int configure_parts(struct daemon *daemon, const struct settings *settings, bool reread,
			   struct file_faults *faults, struct error *error)
{
	_cleanup_(output_freep) struct output *devices = NULL;
	bool new_source = SETTINGS_DIFFER(&daemon->pipeline->settings, settings, source);
	int r = outputs_prepare(daemon->outputs, settings, &devices, error);

	if (r < 0)
		return r;
	/* The pipeline may load the words again. */
	writing_save(daemon->writing);
	r = pipeline_configure_despite(daemon->pipeline, settings, reread, faults, error);
	if (r < 0)
		return r;
	log_set_debug(settings->general.debug);
	outputs_commit(daemon->outputs, TAKE_PTR(devices));
	acquisition_settings_changed(daemon->acquisition, new_source);
	bus_signal(daemon->bus, "SettingsChanged", "");
	return 0;
}

static int apply(void *daemon, const struct settings *settings, bool reread,
		 struct file_faults *faults, struct error *error)
{
	int r;

	watchdog_set_loading(true);
	r = configure_parts(daemon, settings, reread, faults, error);
	watchdog_set_loading(false);
	return r;
}

static int reload_user_files(void *context, struct error *error)
{
	struct daemon *daemon = context;

	return configuration_reread_files(daemon->configuration, error);
}

static void on_frame_done(void *context)
{
	struct daemon *daemon = context;

	outputs_step(daemon->outputs);
	state_log_update(&daemon->state_log, daemon->pipeline);
}

static bool on_settings_refused(void *context, const struct error *cause)
{
	struct daemon *daemon = context;

	return configuration_fall_back(daemon->configuration, cause);
}

static const struct acquisition_events acquisition_events = { on_frame_done, on_settings_refused };

static void update_alarm(void *context)
{
	struct daemon *daemon = context;
	enum alarm_cause cause = pipeline_state(daemon->pipeline).alarm;

	if (call_log_update(daemon->call_log, cause))
		bus_signal(daemon->bus, "AlarmChanged", "s", alarm_cause_name(cause) ?: "");
}

static void tell_help(struct daemon *daemon, double now)
{
	bool steady = !daemon->after_crash || now >= daemon->started + STEADY_SECONDS;
	struct help_surroundings surroundings = {
		.cut_off = !steady || !outputs_have_devices(daemon->outputs),
		.attended = acquisition_state(daemon->acquisition).lent,
	};

	help_set_surroundings(daemon->pipeline->help, surroundings);
}

/* Whatever is not on the path from frame to event. It runs only when no frames are waiting. */
static int on_tick(sd_event_source *timer, uint64_t due_us, void *context)
{
	struct daemon *daemon = context;
	double now = clock_seconds();

	acquisition_tick(daemon->acquisition, now);
	methods_tick(&daemon->methods, now);
	outputs_tick(daemon->outputs, now);
	configuration_tick(daemon->configuration, acquisition_state(daemon->acquisition).streaming,
			   now);
	storage_tick(daemon->storage, now);
	writing_tick(daemon->writing, now);
	bus_tick(daemon->bus, now);
	if (bus_can_signal(daemon->bus))
		view_signals_send(daemon->bus,
				  view_signals_update(&daemon->view_signals,
						      pipeline_view(daemon->pipeline), now));
	tell_help(daemon, now);
	update_alarm(daemon);
	restart_memory_update(daemon->memory, daemon->pipeline, now);
	state_log_update(&daemon->state_log, daemon->pipeline);
	/* A loop that cannot keep up with the frames never gets here, so it counts as hung too. */
	watchdog_feed(&daemon->watchdog, now);

	/* Whoever waits for the unit may then call it. */
	if (!daemon->ready &&
	    (!bus_is_connecting(daemon->bus) || now > daemon->started + BUS_WAIT_SECONDS)) {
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

static void make_parts(struct daemon *daemon, const struct assignments *arguments)
{
	struct problems *problems = &daemon->problems;

	problems->notify = notify;
	problems->context = daemon;
	daemon->pipeline = pipeline_new(storage_files(daemon->storage),
					(struct action_sink){ perform, daemon });
	daemon->outputs = outputs_new(daemon->pipeline, problems);
	daemon->writing = writing_new(daemon->pipeline, daemon->storage);
	daemon->acquisition = acquisition_new(daemon->loop, daemon->pipeline, problems,
					      &acquisition_events, daemon);
	daemon->configuration =
		configuration_new(arguments, daemon->storage, problems, apply, daemon);
	daemon->user_files = (struct user_files){ daemon->storage, reload_user_files, daemon };
	daemon->methods = (struct methods){
		.pipeline = daemon->pipeline,
		.problems = problems,
		.acquisition = daemon->acquisition,
		.configuration = daemon->configuration,
		.user_files = &daemon->user_files,
		.writing = daemon->writing,
		.update_alarm = update_alarm,
		.context = daemon,
	};
	daemon->bus = bus_new(daemon->loop, problems, methods_interface, &daemon->methods);
}

int daemon_new(const struct assignments *arguments, struct daemon **ret, struct error *error)
{
	_cleanup_(daemon_freep) struct daemon *daemon = new0(struct daemon, 1);
	int r = make_loop(daemon);

	if (r >= 0)
		r = storage_new(daemon->loop, &daemon->problems, &daemon->storage);
	if (r < 0)
		return fail(error, -r, "cannot start: %s. Check the service's limits.",
			    strerror(-r));
	make_parts(daemon, arguments);
	r = configuration_start(daemon->configuration, error);
	if (r < 0)
		return r;

	daemon->started = clock_seconds();
	daemon->memory = restart_memory_open(daemon->started);
	daemon->after_crash =
		restart_memory_restore(daemon->memory, daemon->pipeline, daemon->started);
	daemon->call_log = call_log_new(daemon->storage, pipeline_state(daemon->pipeline).alarm);
	daemon->methods.call_log = daemon->call_log;
	tell_help(daemon, daemon->started);
	if (daemon->after_crash) {
		log_warning("starting again after a crash");
		notify(daemon, NOTICE_RESTARTED);
	}
	*ret = TAKE_PTR(daemon);
	return 0;
}

int daemon_run(struct daemon *daemon, struct error *error)
{
	int r = sd_event_loop(daemon->loop);

	return r < 0 ? fail(error, -r, "the event loop failed: %s.", strerror(-r)) : r;
}

static void stop_parts(struct daemon *daemon)
{
	/* First let go of every button: nothing that follows may keep one down. */
	outputs_close_devices(daemon->outputs);
	writing_save(daemon->writing);
	storage_flush(daemon->storage);
	if (daemon->memory)
		restart_memory_update(daemon->memory, daemon->pipeline, clock_seconds());
	restart_memory_close(daemon->memory);
	acquisition_free(daemon->acquisition);
	pipeline_free(daemon->pipeline);
	outputs_free(daemon->outputs);
	methods_clear(&daemon->methods);
	bus_free(daemon->bus);
	view_signals_clear(&daemon->view_signals);
	configuration_free(daemon->configuration);
	writing_free(daemon->writing);
	call_log_free(daemon->call_log);
	storage_free(daemon->storage);
}

void daemon_free(struct daemon *daemon)
{
	if (!daemon)
		return;
	sd_notify(false, "STOPPING=1");
	if (daemon->storage)
		stop_parts(daemon);
	sd_event_unref(daemon->loop);
	free(daemon);
}

static void ignore_action(void *context, const struct action *action)
{
}

int daemon_check(const struct assignments *arguments, struct error *error)
{
	_cleanup_(pipeline_freep) struct pipeline *pipeline =
		pipeline_new(NULL, (struct action_sink){ .perform = ignore_action });
	_cleanup_(output_freep) struct output *output = NULL;
	struct settings settings;
	int r = configuration_read(arguments, &settings, error);

	if (r >= 0)
		r = pipeline_configure(pipeline, &settings, true, error);
	return r < 0 ? r : output_new(&settings, stdout, &output, error);
}
