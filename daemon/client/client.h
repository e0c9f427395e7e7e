/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* The daemon's bus interface, for the command line and the displays; see docs/dbus.md. */

#include <systemd/sd-bus.h>

#include "base/json.h"
#include "config/settings.h"

#define BUS_NAME "org.bioinput.Daemon1"
#define BUS_PATH "/org/bioinput/Daemon1"
#define BUS_INTERFACE BUS_NAME
#define BUS_REFUSED BUS_NAME ".Refused"

/* bioinput-backup-alarm has this name while it sounds, and answers ClearAlarm alone. */
#define BACKUP_ALARM_NAME "org.bioinput.BackupAlarm1"

#define _bus_ _cleanup_(sd_bus_flush_close_unrefp)
#define _message_ _cleanup_(sd_bus_message_unrefp)

/* The system bus, or $DBUS_SYSTEM_BUS_ADDRESS. */
int client_connect(sd_bus **ret, struct error *error);

/*
 * Calls a method with sd-bus's @types and arguments. @reply may be NULL. ClearAlarm also goes to
 * the backup alarm, and succeeds if either takes it.
 */
int client_call(sd_bus *bus, const char *method, sd_bus_message **reply, struct error *error,
		const char *types, ...);
bool client_backup_alarm_sounds(sd_bus *bus);
/* For GetStatus and GetView. */
int client_get_json(sd_bus *bus, const char *method, json_object **ret, struct error *error);

int client_get_settings(sd_bus *bus, struct settings *settings, struct error *error);
/* One change, all or nothing. @changes ends with NULL; "Name=value" sets and "Name" unsets. */
int client_change(sd_bus *bus, const char *const *changes, struct error *error);
/* The settings that client_change() would put in force. */
int client_preview(sd_bus *bus, const char *const *changes, struct settings *settings,
		   struct error *error);
/* @kind is "models" or "boards". */
int client_store(sd_bus *bus, const char *kind, const char *name, const void *data, size_t size,
		 struct error *error);
