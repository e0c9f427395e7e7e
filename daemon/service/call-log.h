/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* When the alarm sounded, why, and when it was cleared: in the journal and in a stored file. */

#include "base/json.h"
#include "help/alarm.h"
#include "service/storage.h"

struct call_log;

/* @sounding is the alarm that outlived a restart, if any. */
struct call_log *call_log_new(struct storage *storage, enum alarm_cause sounding);
void call_log_free(struct call_log *log);

/* Takes the alarm as it is now. Returns true if that is a change. */
bool call_log_update(struct call_log *log, enum alarm_cause cause);
/* Adds "alarm_since" and "calls", as docs/dbus.md describes them. */
void call_log_describe(const struct call_log *log, json_object *status);
