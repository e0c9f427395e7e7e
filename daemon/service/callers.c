// SPDX-License-Identifier: GPL-2.0-or-later
#include "service/callers.h"

#include "base/text.h"

static bool is_trusted_user(sd_bus_message *reply)
{
	uint32_t user;

	return sd_bus_message_read(reply, "v", "u", &user) > 0 && (user == 0 || user == geteuid());
}

static bool has_trusted_group(sd_bus_message *reply)
{
	bool found = false;
	uint32_t group;

	if (sd_bus_message_enter_container(reply, 'v', "au") <= 0 ||
	    sd_bus_message_enter_container(reply, 'a', "u") <= 0)
		return false;
	while (sd_bus_message_read(reply, "u", &group) > 0)
		found = found || group == getegid();
	sd_bus_message_exit_container(reply);
	sd_bus_message_exit_container(reply);
	return found;
}

static bool is_trusted(sd_bus_message *credentials)
{
	bool trusted = false;
	const char *key;

	if (sd_bus_message_enter_container(credentials, 'a', "{sv}") <= 0)
		return false;
	while (!trusted && sd_bus_message_enter_container(credentials, 'e', "sv") > 0 &&
	       sd_bus_message_read(credentials, "s", &key) > 0) {
		if (streq(key, "UnixUserID"))
			trusted = is_trusted_user(credentials);
		else if (streq(key, "UnixGroupIDs"))
			trusted = has_trusted_group(credentials);
		else
			sd_bus_message_skip(credentials, "v");
		sd_bus_message_exit_container(credentials);
	}
	return trusted;
}

static void forget(struct pending_caller *pending)
{
	sd_bus_slot_unref(pending->question);
	sd_bus_message_unref(pending->call);
	*pending = (struct pending_caller){};
}

static void settle(struct pending_caller *pending, bool trusted)
{
	pending->handler(pending->call, trusted, pending->context);
	forget(pending);
}

static int on_credentials(sd_bus_message *reply, void *pending, sd_bus_error *unused)
{
	settle(pending, is_trusted(reply));
	return 0;
}

void callers_check(struct callers *callers, sd_bus_message *call, caller_handler handler,
		   void *context)
{
	struct pending_caller *pending = &callers->pending[callers->next];

	callers->next = (callers->next + 1) % MAX_PENDING_CALLERS;
	if (pending->call)
		settle(pending, false);
	*pending = (struct pending_caller){ sd_bus_message_ref(call), NULL, handler, context };
	/* sd_bus_query_sender_creds() would wait for the bus. */
	if (sd_bus_call_method_async(
		    sd_bus_message_get_bus(call), &pending->question, "org.freedesktop.DBus",
		    "/org/freedesktop/DBus", "org.freedesktop.DBus", "GetConnectionCredentials",
		    on_credentials, pending, "s", sd_bus_message_get_sender(call)) < 0)
		settle(pending, false);
}

void callers_clear(struct callers *callers)
{
	for (size_t i = 0; i < MAX_PENDING_CALLERS; i++)
		forget(&callers->pending[i]);
}
