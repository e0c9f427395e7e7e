// SPDX-License-Identifier: GPL-2.0-or-later
#include "service/methods.h"

#include "base/alloc.h"
#include "base/clock.h"
#include "base/text.h"
#include "client/client.h"
#include "content/view-json.h"
#include "control/view.h"
#include "service/status.h"

#define MAX_MUTE_SECONDS 30
#define MAX_LEND_SECONDS 120
#define MAX_CHANGES 256

static int answer(sd_bus_message *call, int result, const struct error *error)
{
	if (result < 0)
		sd_bus_reply_method_errorf(call, BUS_REFUSED, "%s", error->message);
	else
		sd_bus_reply_method_return(call, "");
	return 1;
}

static void answer_and_release(void *call, int result, const struct error *error)
{
	answer(call, result, error);
	sd_bus_message_unref(call);
}

/* For work that ends later. */
static struct completion answer_later(sd_bus_message *call)
{
	return (struct completion){ answer_and_release, sd_bus_message_ref(call) };
}

/* Work that has failed at once will not complete by itself. */
static int started(struct completion *completion, int result, const struct error *error)
{
	if (result < 0)
		complete(completion, result, error);
	return 1;
}

static int answer_json(sd_bus_message *call, json_object *taken)
{
	_json_ json_object *object = taken;

	return sd_bus_reply_method_return(call, "s", json_compact(object));
}

static bool is_private(const struct methods *methods)
{
	return view_is_private(pipeline_view(methods->pipeline));
}

/* For an answer that could give away a password. Only then does it matter who asks. */
static int answer_by_rights(sd_bus_message *call, struct methods *methods, caller_handler handler)
{
	if (is_private(methods))
		callers_check(&methods->callers, call, handler, methods);
	else
		handler(call, true, methods);
	return 1;
}

static void answer_status(sd_bus_message *call, bool trusted, void *context)
{
	const struct methods *methods = context;
	struct acquisition_state stream = acquisition_state(methods->acquisition);
	json_object *status;

	methods->update_alarm(methods->context);
	status = status_to_json(methods->pipeline, &stream, methods->problems, methods->call_log,
				configuration_can_undo(methods->configuration));
	if (!trusted)
		status_hide_presses(status);
	answer_json(call, status);
}

static int get_status(sd_bus_message *call, void *methods, sd_bus_error *unused)
{
	return answer_by_rights(call, methods, answer_status);
}

static int get_view(sd_bus_message *call, void *context, sd_bus_error *unused)
{
	const struct methods *methods = context;
	struct view room;

	return answer_json(call,
			   view_to_json(view_for_bus(pipeline_view(methods->pipeline), &room)));
}

static int answer_socket(sd_bus_message *call, int taken, const struct error *error)
{
	_cleanup_(closep) int fd = taken;

	return fd < 0 ? answer(call, fd, error) : sd_bus_reply_method_return(call, "h", fd);
}

static int open_private_view(sd_bus_message *call, void *context, sd_bus_error *unused)
{
	struct methods *methods = context;
	const struct view *view = pipeline_view(methods->pipeline);
	struct error error;

	return answer_socket(call, private_views_open(&methods->private_views, view, &error),
			     &error);
}

/* Which board is on show tells what kind of character comes next. */
static void answer_images(sd_bus_message *call, bool trusted, void *context)
{
	const struct methods *methods = context;
	const struct view *view = pipeline_view(methods->pipeline);
	struct view room;

	answer_json(call, view_images_to_json(trusted ? view : view_for_bus(view, &room)));
}

static int get_images(sd_bus_message *call, void *methods, sd_bus_error *unused)
{
	return answer_by_rights(call, methods, answer_images);
}

static int answer_settings(sd_bus_message *call, const struct settings *settings)
{
	_message_ sd_bus_message *reply = NULL;
	int r = sd_bus_message_new_method_return(call, &reply);

	if (r >= 0)
		r = sd_bus_message_open_container(reply, 'a', "{ss}");
	for (struct setting_place place = {}; r >= 0 && setting_next(&place);) {
		char value[SETTING_VALUE_SIZE];

		setting_format(&place, settings, value);
		r = sd_bus_message_append(reply, "{ss}", place.name, value);
	}
	if (r >= 0)
		r = sd_bus_message_close_container(reply);
	return r < 0 ? r : sd_bus_send(NULL, reply, NULL);
}

static int get_settings(sd_bus_message *call, void *context, sd_bus_error *unused)
{
	const struct methods *methods = context;

	return answer_settings(call, &methods->pipeline->settings);
}

static int read_changes(sd_bus_message *call, const char *changes[MAX_CHANGES + 1],
			struct error *error)
{
	size_t count = 0;
	int r = sd_bus_message_enter_container(call, 'a', "s");

	while (r > 0 && count <= MAX_CHANGES)
		r = sd_bus_message_read_basic(call, 's', &changes[count++]);
	if (r != 0)
		return fail(error, E2BIG, "more than %d changes at once. Send fewer.", MAX_CHANGES);
	return 0;
}

static int change(sd_bus_message *call, void *context, sd_bus_error *unused)
{
	const char *changes[MAX_CHANGES + 1] = {};
	struct methods *methods = context;
	struct completion saved = answer_later(call);
	struct error error;
	int r = read_changes(call, changes, &error);

	if (r >= 0)
		r = configuration_change(methods->configuration, changes, saved, &error);
	return started(&saved, r, &error);
}

static int preview(sd_bus_message *call, void *context, sd_bus_error *unused)
{
	const char *changes[MAX_CHANGES + 1] = {};
	struct methods *methods = context;
	struct settings settings;
	struct error error;
	int r = read_changes(call, changes, &error);

	if (r >= 0)
		r = configuration_preview(methods->configuration, changes, &settings, &error);
	return r < 0 ? answer(call, r, &error) : answer_settings(call, &settings);
}

static int undo(sd_bus_message *call, void *context, sd_bus_error *unused)
{
	struct methods *methods = context;
	struct completion saved = answer_later(call);
	struct error error;

	return started(&saved, configuration_undo(methods->configuration, saved, &error), &error);
}

static int reload(sd_bus_message *call, void *context, sd_bus_error *unused)
{
	struct methods *methods = context;
	struct error error;

	return answer(call, configuration_reload(methods->configuration, &error), &error);
}

static int store(sd_bus_message *call, void *context, sd_bus_error *unused)
{
	const struct methods *methods = context;
	struct completion stored;
	const char *kind, *name;
	struct error error;
	const void *data;
	size_t size;
	int r = sd_bus_message_read(call, "ss", &kind, &name);

	if (r >= 0)
		r = sd_bus_message_read_array(call, 'y', &data, &size);
	if (r < 0)
		return r;
	stored = answer_later(call);
	r = user_files_store(methods->user_files, kind, name, data, size, stored, &error);
	return started(&stored, r, &error);
}

static void answer_bytes(void *call, const void *data, size_t size)
{
	_message_ sd_bus_message *reply = NULL;

	if (sd_bus_message_new_method_return(call, &reply) >= 0 &&
	    sd_bus_message_append_array(reply, 'y', data, size) >= 0)
		sd_bus_send(NULL, reply, NULL);
}

static void end_fetch(void *call, int result, const struct error *error)
{
	if (result < 0)
		answer(call, result, error);
	sd_bus_message_unref(call);
}

static int fetch(sd_bus_message *call, void *context, sd_bus_error *unused)
{
	const struct methods *methods = context;
	struct completion fetched;
	const char *kind, *name;
	struct error error;
	int r = sd_bus_message_read(call, "ss", &kind, &name);

	if (r < 0)
		return r;
	fetched = (struct completion){ end_fetch, sd_bus_message_ref(call) };
	r = user_files_fetch(methods->user_files, kind, name, answer_bytes, fetched, &error);
	return started(&fetched, r, &error);
}

static int pause_or_resume(sd_bus_message *call, void *context, sd_bus_error *unused)
{
	const struct methods *methods = context;

	pipeline_set_paused(methods->pipeline, sd_bus_message_is_method_call(call, NULL, "Pause"));
	return answer(call, 0, NULL);
}

static int change_alarm(sd_bus_message *call, void *context, sd_bus_error *unused)
{
	const struct methods *methods = context;
	const char *method = sd_bus_message_get_member(call);

	/* Before as well as after, or a call that is cleared at once would not be logged. */
	methods->update_alarm(methods->context);
	if (streq(method, "ClearAlarm"))
		help_clear_alarm(methods->pipeline->help);
	else
		help_raise_alarm(methods->pipeline->help,
				 streq(method, "TestAlarm") ? ALARM_TEST : ALARM_CALL);
	methods->update_alarm(methods->context);
	return answer(call, 0, NULL);
}

static int electrodes_off(sd_bus_message *call, void *context, sd_bus_error *unused)
{
	const struct methods *methods = context;
	struct error error;
	uint32_t seconds;
	int r = sd_bus_message_read(call, "u", &seconds);

	if (r < 0)
		return r;
	if (seconds > MAX_ELECTRODES_OFF_SECONDS)
		r = fail(&error, EINVAL,
			 "the electrodes can be off for %d minutes at most. Ask again later.",
			 MAX_ELECTRODES_OFF_SECONDS / 60);
	else
		help_electrodes_off(methods->pipeline->help, seconds);
	return answer(call, r, &error);
}

/* Without this, sd-bus would close the connection over a match that the bus refuses. */
static int ignore_answer(sd_bus_message *reply, void *context, sd_bus_error *unused)
{
	return 0;
}

/* Replaces @watch. For the methods that end in "Tethered", @on_gone runs if the caller leaves. */
static void watch_caller(sd_bus_slot **watch, sd_bus_message *call, uint32_t seconds,
			 sd_bus_message_handler_t on_gone, struct methods *methods)
{
	_cleanup_(freep) char *match = NULL;

	sd_bus_slot_unref(TAKE_PTR(*watch));
	if (seconds == 0 || !text_ends_with(sd_bus_message_get_member(call), "Tethered"))
		return;
	match = xasprintf("type='signal',sender='org.freedesktop.DBus',member='NameOwnerChanged',"
			  "arg0='%s'",
			  sd_bus_message_get_sender(call) ?: "");
	/* Not sd_bus_track, which waits for the bus. */
	sd_bus_add_match_async(sd_bus_message_get_bus(call), watch, match, on_gone, ignore_answer,
			       methods);
}

static void mute_for(struct methods *methods, uint32_t seconds)
{
	methods->muted_until = clock_seconds() + MIN(seconds, MAX_MUTE_SECONDS);
	pipeline_set_muted(methods->pipeline, seconds > 0);
}

static int on_muter_gone(sd_bus_message *signal, void *methods, sd_bus_error *unused)
{
	mute_for(methods, 0);
	return 0;
}

static int mute(sd_bus_message *call, void *context, sd_bus_error *unused)
{
	struct methods *methods = context;
	uint32_t seconds;
	int r = sd_bus_message_read(call, "u", &seconds);

	if (r < 0)
		return r;
	mute_for(methods, seconds);
	watch_caller(&methods->muter_watch, call, seconds, on_muter_gone, methods);
	return answer(call, 0, NULL);
}

static int set_mode(sd_bus_message *call, void *context, sd_bus_error *unused)
{
	const struct methods *methods = context;
	struct error error;
	const char *name;
	int r = sd_bus_message_read(call, "s", &name);

	if (r < 0)
		return r;
	return answer(call, pipeline_set_mode(methods->pipeline, name, &error), &error);
}

static int forget_words(sd_bus_message *call, void *context, sd_bus_error *unused)
{
	const struct methods *methods = context;

	writing_forget_words(methods->writing, answer_later(call));
	return 1;
}

static int open_tap(sd_bus_message *call, void *context, sd_bus_error *unused)
{
	struct methods *methods = context;
	struct error error;

	return answer_socket(call, acquisition_open_tap(methods->acquisition, &error), &error);
}

static int on_borrower_gone(sd_bus_message *signal, void *context, sd_bus_error *unused)
{
	struct methods *methods = context;

	if (acquisition_state(methods->acquisition).lent)
		acquisition_lend(methods->acquisition, 0);
	return 0;
}

static int lend(sd_bus_message *call, void *context, sd_bus_error *unused)
{
	struct methods *methods = context;
	uint32_t seconds;
	int r = sd_bus_message_read(call, "u", &seconds);

	if (r < 0)
		return r;
	acquisition_lend(methods->acquisition, MIN(seconds, MAX_LEND_SECONDS));
	watch_caller(&methods->borrower_watch, call, seconds, on_borrower_gone, methods);
	return answer(call, 0, NULL);
}

#define METHOD(name, arguments, result, handler) \
	SD_BUS_METHOD(name, arguments, result, handler, SD_BUS_VTABLE_UNPRIVILEGED)

const sd_bus_vtable methods_interface[] = {
	SD_BUS_VTABLE_START(0),
	METHOD("GetStatus", "", "s", get_status),
	METHOD("GetView", "", "s", get_view),
	METHOD("OpenPrivateView", "", "h", open_private_view),
	METHOD("GetImages", "", "s", get_images),
	METHOD("GetSettings", "", "a{ss}", get_settings),
	METHOD("Change", "as", "", change),
	METHOD("Preview", "as", "a{ss}", preview),
	METHOD("Undo", "", "", undo),
	METHOD("Reload", "", "", reload),
	METHOD("Store", "ssay", "", store),
	METHOD("Fetch", "ss", "ay", fetch),
	METHOD("Pause", "", "", pause_or_resume),
	METHOD("Resume", "", "", pause_or_resume),
	METHOD("Mute", "u", "", mute),
	METHOD("MuteTethered", "u", "", mute),
	METHOD("SetMode", "s", "", set_mode),
	METHOD("RaiseAlarm", "", "", change_alarm),
	METHOD("TestAlarm", "", "", change_alarm),
	METHOD("ClearAlarm", "", "", change_alarm),
	METHOD("ElectrodesOff", "u", "", electrodes_off),
	METHOD("ForgetWords", "", "", forget_words),
	METHOD("OpenTap", "", "h", open_tap),
	METHOD("Lend", "u", "", lend),
	METHOD("LendTethered", "u", "", lend),
	SD_BUS_SIGNAL("ViewChanged", "s", 0),
	SD_BUS_SIGNAL("MeterChanged", "dd", 0),
	SD_BUS_SIGNAL("SettingsChanged", "", 0),
	SD_BUS_SIGNAL("AlarmChanged", "s", 0),
	SD_BUS_VTABLE_END,
};

void methods_tick(struct methods *methods, double now)
{
	pipeline_set_muted(methods->pipeline, now < methods->muted_until);
	if (methods->private_views.opened)
		private_views_update(&methods->private_views, pipeline_view(methods->pipeline));
}

void methods_clear(struct methods *methods)
{
	sd_bus_slot_unref(TAKE_PTR(methods->muter_watch));
	sd_bus_slot_unref(TAKE_PTR(methods->borrower_watch));
	callers_clear(&methods->callers);
	private_views_clear(&methods->private_views);
}
