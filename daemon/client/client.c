// SPDX-License-Identifier: GPL-2.0-or-later
#include "client/client.h"

#include <stdarg.h>

#include "base/text.h"

int client_connect(sd_bus **ret, struct error *error)
{
	int r = sd_bus_open_system(ret);

	if (r < 0)
		return fail(error, -r, "cannot reach the system bus: %s. Start dbus.service.",
			    strerror(-r));
	return 0;
}

static int explain(int result, const sd_bus_error *cause, struct error *error)
{
	if (sd_bus_error_has_name(cause, BUS_REFUSED))
		return fail(error, EINVAL, "%s", cause->message);
	if (sd_bus_error_has_name(cause, SD_BUS_ERROR_ACCESS_DENIED))
		return fail(error, EACCES,
			    "not allowed. Use sudo, or join the bioinput group and log in again.");
	if (sd_bus_error_has_names(cause, SD_BUS_ERROR_SERVICE_UNKNOWN,
				   SD_BUS_ERROR_NAME_HAS_NO_OWNER))
		return fail(
			error, EHOSTDOWN,
			"bioinputd is not running. Start it with \"systemctl start bioinputd\".");
	return fail(error, -result,
		    "bioinputd did not answer: %s. See \"journalctl -u bioinputd\".",
		    cause->message ?: strerror(-result));
}

bool client_backup_alarm_sounds(sd_bus *bus)
{
	return sd_bus_get_name_creds(bus, BACKUP_ALARM_NAME, 0, NULL) >= 0;
}

static int new_call(sd_bus *bus, const char *method, sd_bus_message **ret)
{
	return sd_bus_message_new_method_call(bus, ret, BUS_NAME, BUS_PATH, BUS_INTERFACE, method);
}

/* @built is the result of putting @call together. */
static int send_call(sd_bus *bus, sd_bus_message *call, int built, sd_bus_message **reply,
		     struct error *error)
{
	_cleanup_(sd_bus_error_free) sd_bus_error cause = SD_BUS_ERROR_NULL;
	int r = built;

	if (r == -EINVAL)
		return fail(error, EINVAL, "some of the text is not UTF-8. Type it again.");
	if (r >= 0)
		r = sd_bus_call(bus, call, 0, &cause, reply);
	if (r >= 0)
		return 0;
	r = explain(r, &cause, error);
	if (r == -EHOSTDOWN && client_backup_alarm_sounds(bus))
		return fail(error, EHOSTDOWN,
			    "bioinputd cannot start, so the alarm sounds. \"bioinput alarm clear\" "
			    "silences it, and \"journalctl -u bioinputd\" has the cause.");
	return r;
}

int client_call(sd_bus *bus, const char *method, sd_bus_message **reply, struct error *error,
		const char *types, ...)
{
	_message_ sd_bus_message *call = NULL;
	va_list arguments;
	int r = new_call(bus, method, &call);

	va_start(arguments, types);
	if (r >= 0 && types)
		r = sd_bus_message_appendv(call, types, arguments);
	va_end(arguments);
	/* This one goes first, since a daemon that hangs as it starts would hold up the other. */
	if (streq(method, "ClearAlarm") &&
	    sd_bus_call_method(bus, BACKUP_ALARM_NAME, BUS_PATH, BUS_INTERFACE, method, NULL, reply,
			       "") >= 0) {
		send_call(bus, call, r, NULL, error);
		return 0;
	}
	return send_call(bus, call, r, reply, error);
}

int client_get_json(sd_bus *bus, const char *method, json_object **ret, struct error *error)
{
	_message_ sd_bus_message *reply = NULL;
	const char *text = "";
	int r = client_call(bus, method, &reply, error, "");

	if (r < 0)
		return r;
	sd_bus_message_read(reply, "s", &text);
	return json_parse(method, text, strlen(text), ret, error);
}

static void read_settings(sd_bus_message *reply, struct settings *settings)
{
	const char *name, *value;
	struct error ignored;

	settings_init(settings);
	sd_bus_message_enter_container(reply, 'a', "{ss}");
	/* A newer daemon may have settings that this program does not know. */
	while (sd_bus_message_read(reply, "{ss}", &name, &value) > 0)
		settings_set(settings, name, value, &ignored);
}

int client_get_settings(sd_bus *bus, struct settings *settings, struct error *error)
{
	_message_ sd_bus_message *reply = NULL;
	int r = client_call(bus, "GetSettings", &reply, error, "");

	if (r < 0)
		return r;
	read_settings(reply, settings);
	return 0;
}

static int send_changes(sd_bus *bus, const char *method, const char *const *changes,
			sd_bus_message **reply, struct error *error)
{
	_message_ sd_bus_message *call = NULL;
	int r = new_call(bus, method, &call);

	if (r >= 0)
		r = sd_bus_message_append_strv(call, (char **)changes);
	return send_call(bus, call, r, reply, error);
}

int client_change(sd_bus *bus, const char *const *changes, struct error *error)
{
	return send_changes(bus, "Change", changes, NULL, error);
}

int client_preview(sd_bus *bus, const char *const *changes, struct settings *settings,
		   struct error *error)
{
	_message_ sd_bus_message *reply = NULL;
	int r = send_changes(bus, "Preview", changes, &reply, error);

	if (r < 0)
		return r;
	read_settings(reply, settings);
	return 0;
}

int client_store(sd_bus *bus, const char *kind, const char *name, const void *data, size_t size,
		 struct error *error)
{
	_message_ sd_bus_message *call = NULL;
	int r = new_call(bus, "Store", &call);

	if (r >= 0)
		r = sd_bus_message_append(call, "ss", kind, name);
	if (r >= 0)
		r = sd_bus_message_append_array(call, 'y', data, size);
	return send_call(bus, call, r, NULL, error);
}
