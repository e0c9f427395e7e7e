// SPDX-License-Identifier: GPL-2.0-or-later
/* The methods of docs/dbus.md. The bus's policy, not this file, decides who may call them. */

#include "base/clock.h"
#include "base/text.h"
#include "client/client.h"
#include "content/view-json.h"
#include "service/acquisition.h"
#include "service/bus.h"
#include "service/configuration.h"
#include "service/library.h"
#include "service/storage.h"

#define MAX_MUTE_SECONDS 30
#define MAX_LEND_SECONDS 120
#define MAX_CHANGES 256

static int answer(sd_bus_message *call, int result, const struct error *error)
{
	bus_answer(sd_bus_message_ref(call), result, error);
	return 1;
}

/* For work that answers by itself when it succeeds. */
static int answer_later(sd_bus_message *call, int result, const struct error *error)
{
	return result < 0 ? answer(call, result, error) : 1;
}

static int answer_json(sd_bus_message *call, json_object *taken)
{
	_json_ json_object *object = taken;

	return sd_bus_reply_method_return(call, "s", json_compact(object));
}

static struct controller *controller_of(const struct daemon *daemon)
{
	return daemon->pipeline->controller;
}

static int get_status(sd_bus_message *call, void *daemon, sd_bus_error *unused)
{
	return answer_json(call, daemon_status(daemon));
}

static int get_view(sd_bus_message *call, void *daemon, sd_bus_error *unused)
{
	return answer_json(call, view_to_json(controller_view(controller_of(daemon))));
}

static int get_images(sd_bus_message *call, void *daemon, sd_bus_error *unused)
{
	return answer_json(call, view_images_to_json(controller_view(controller_of(daemon))));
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
	const struct daemon *daemon = context;

	return answer_settings(call, &daemon->pipeline->settings);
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
	struct daemon *daemon = context;
	struct error error;
	int r = read_changes(call, changes, &error);

	if (r >= 0)
		r = configuration_change(daemon->configuration, changes, call, &error);
	return answer_later(call, r, &error);
}

static int preview(sd_bus_message *call, void *context, sd_bus_error *unused)
{
	const char *changes[MAX_CHANGES + 1] = {};
	struct daemon *daemon = context;
	struct settings settings;
	struct error error;
	int r = read_changes(call, changes, &error);

	if (r >= 0)
		r = configuration_preview(daemon->configuration, changes, &settings, &error);
	return r < 0 ? answer(call, r, &error) : answer_settings(call, &settings);
}

static int undo(sd_bus_message *call, void *context, sd_bus_error *unused)
{
	struct daemon *daemon = context;
	struct error error;

	return answer_later(call, configuration_undo(daemon->configuration, call, &error), &error);
}

static int reload(sd_bus_message *call, void *context, sd_bus_error *unused)
{
	struct daemon *daemon = context;
	struct error error;

	return answer(call, configuration_reload(daemon->configuration, &error), &error);
}

static int store(sd_bus_message *call, void *daemon, sd_bus_error *unused)
{
	const char *kind, *name;
	struct error error;
	const void *data;
	size_t size;
	int r = sd_bus_message_read(call, "ss", &kind, &name);

	if (r >= 0)
		r = sd_bus_message_read_array(call, 'y', &data, &size);
	if (r < 0)
		return r;
	return answer_later(call, library_store(daemon, kind, name, data, size, call, &error),
			    &error);
}

static int fetch(sd_bus_message *call, void *daemon, sd_bus_error *unused)
{
	const char *kind, *name;
	struct error error;
	int r = sd_bus_message_read(call, "ss", &kind, &name);

	if (r < 0)
		return r;
	return answer_later(call, library_fetch(daemon, kind, name, call, &error), &error);
}

static int pause_or_resume(sd_bus_message *call, void *daemon, sd_bus_error *unused)
{
	controller_set_paused(controller_of(daemon),
			      sd_bus_message_is_method_call(call, NULL, "Pause"));
	return answer(call, 0, NULL);
}

static int raise_or_clear_alarm(sd_bus_message *call, void *daemon, sd_bus_error *unused)
{
	controller_set_alarm(controller_of(daemon),
			     sd_bus_message_is_method_call(call, NULL, "RaiseAlarm"));
	return answer(call, 0, NULL);
}

/* The time limit is the only safeguard, unless @call asks to be tethered to its sender. */
static void tether(sd_bus_slot **watch, sd_bus_message *call, uint32_t seconds,
		   sd_bus_message_handler_t on_gone, struct daemon *daemon)
{
	sd_bus_slot_unref(TAKE_PTR(*watch));
	if (seconds > 0 && text_ends_with(sd_bus_message_get_member(call), "Tethered"))
		*watch = bus_watch_sender(call, on_gone, daemon);
}

static void mute_for(struct daemon *daemon, uint32_t seconds)
{
	daemon->muted_until = clock_seconds() + MIN(seconds, MAX_MUTE_SECONDS);
	pipeline_set_muted(daemon->pipeline, seconds > 0);
}

static int on_muter_gone(sd_bus_message *signal, void *daemon, sd_bus_error *unused)
{
	mute_for(daemon, 0);
	return 0;
}

static int mute(sd_bus_message *call, void *context, sd_bus_error *unused)
{
	struct daemon *daemon = context;
	uint32_t seconds;
	int r = sd_bus_message_read(call, "u", &seconds);

	if (r < 0)
		return r;
	mute_for(daemon, seconds);
	tether(&daemon->mute_tether, call, seconds, on_muter_gone, daemon);
	return answer(call, 0, NULL);
}

static int set_mode(sd_bus_message *call, void *daemon, sd_bus_error *unused)
{
	struct error error;
	const char *name;
	int r = sd_bus_message_read(call, "s", &name);

	if (r < 0)
		return r;
	return answer(call, controller_set_mode(controller_of(daemon), name, &error), &error);
}

static int forget_words(sd_bus_message *call, void *context, sd_bus_error *unused)
{
	struct daemon *daemon = context;

	storage_forget_words(daemon->storage, call);
	controller_words_changed(controller_of(daemon));
	return 1;
}

static int open_tap(sd_bus_message *call, void *context, sd_bus_error *unused)
{
	struct daemon *daemon = context;
	struct error error;
	_cleanup_(closep) int fd = acquisition_open_tap(daemon->acquisition, &error);

	return fd < 0 ? answer(call, fd, &error) : sd_bus_reply_method_return(call, "h", fd);
}

static int on_borrower_gone(sd_bus_message *signal, void *context, sd_bus_error *unused)
{
	struct daemon *daemon = context;

	if (acquisition_state(daemon->acquisition).lent)
		acquisition_lend(daemon->acquisition, 0);
	return 0;
}

static int lend(sd_bus_message *call, void *context, sd_bus_error *unused)
{
	struct daemon *daemon = context;
	uint32_t seconds;
	int r = sd_bus_message_read(call, "u", &seconds);

	if (r < 0)
		return r;
	acquisition_lend(daemon->acquisition, MIN(seconds, MAX_LEND_SECONDS));
	tether(&daemon->loan_tether, call, seconds, on_borrower_gone, daemon);
	return answer(call, 0, NULL);
}

#define METHOD(name, arguments, result, handler) \
	SD_BUS_METHOD(name, arguments, result, handler, SD_BUS_VTABLE_UNPRIVILEGED)

const sd_bus_vtable bus_methods[] = {
	SD_BUS_VTABLE_START(0),
	METHOD("GetStatus", "", "s", get_status),
	METHOD("GetView", "", "s", get_view),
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
	METHOD("RaiseAlarm", "", "", raise_or_clear_alarm),
	METHOD("ClearAlarm", "", "", raise_or_clear_alarm),
	METHOD("ForgetWords", "", "", forget_words),
	METHOD("OpenTap", "", "h", open_tap),
	METHOD("Lend", "u", "", lend),
	METHOD("LendTethered", "u", "", lend),
	SD_BUS_SIGNAL("ViewChanged", "s", 0),
	SD_BUS_SIGNAL("SettingsChanged", "", 0),
	SD_BUS_VTABLE_END,
};
