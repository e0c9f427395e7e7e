// SPDX-License-Identifier: GPL-2.0-or-later
#include "service/call-log.h"

#include <time.h>

#include "base/alloc.h"
#include "base/log.h"
#include "base/paths.h"
#include "base/text.h"

#define CALLS_FILE "calls.json"
#define CALLS_VERSION 1
/* Displays fetch the whole list with each status. The journal has the older ones. */
#define KEPT_CALLS 30
#define MAX_FILE_BYTES 65536

struct call {
	enum alarm_cause cause;
	time_t at, cleared_at; /* 0 if it was not cleared */
};

struct call_log {
	struct storage *storage;
	bool unreadable; /* the file on disk, which is then put aside and not saved over */
	bool sounding; /* the first call */
	size_t count;
	struct call calls[KEPT_CALLS]; /* the newest first */
};

static time_t read_time(json_object *item, const char *key)
{
	double seconds = json_number(item, key, 0);

	return seconds > 0 && seconds <= UINT32_MAX ? (time_t)seconds : 0;
}

static void read_call(struct call_log *log, json_object *item)
{
	for (enum alarm_cause cause = ALARM_TEST; cause <= ALARM_CALL; cause++) {
		if (streq(json_text(item, "cause") ?: "", alarm_cause_name(cause)))
			log->calls[log->count++] = (struct call){ cause, read_time(item, "at"),
								  read_time(item, "cleared_at") };
	}
}

static void load(struct call_log *log)
{
	_cleanup_(freep) char *path = xasprintf("%s/" CALLS_FILE, state_directory());
	_json_ json_object *root = NULL;
	json_object *list;
	struct error error;
	int r = json_load(path, MAX_FILE_BYTES, &root, &error);

	if (r == -ENOENT)
		return;
	list = json_member(root, "calls", json_type_array);
	log->unreadable = !list || json_number(root, "version", 0) != CALLS_VERSION;
	if (log->unreadable) {
		log_warning("%s is no log of calls that this release can read. A new one begins.",
			    path);
		return;
	}
	for (size_t i = 0; i < MIN(json_length(list), KEPT_CALLS); i++)
		read_call(log, json_object_array_get_idx(list, i));
}

static void set_time(json_object *object, const char *key, time_t time)
{
	json_object_object_add(object, key, time ? json_object_new_int64(time) : NULL);
}

static void add_calls(const struct call_log *log, json_object *parent)
{
	json_object *list = json_add_array(parent, "calls");

	for (const struct call *call = log->calls; call < log->calls + log->count; call++) {
		json_object *item = json_add_object(list, NULL);

		json_set_text(item, "cause", alarm_cause_name(call->cause));
		set_time(item, "at", call->at);
		set_time(item, "cleared_at", call->cleared_at);
	}
}

static void save(struct call_log *log)
{
	_json_ json_object *root = json_object_new_object();

	json_set_number(root, "version", CALLS_VERSION);
	add_calls(log, root);
	storage_save(log->storage, CALLS_FILE, xasprintf("%s\n", json_pretty(root)),
		     log->unreadable, (struct completion){});
	log->unreadable = false;
}

struct call_log *call_log_new(struct storage *storage, enum alarm_cause sounding)
{
	struct call_log *log = new0(struct call_log, 1);

	log->storage = storage;
	load(log);
	log->sounding = log->count && log->calls[0].cause == sounding && !log->calls[0].cleared_at;
	return log;
}

void call_log_free(struct call_log *log)
{
	free(log);
}

bool call_log_update(struct call_log *log, enum alarm_cause cause)
{
	static const char *const entries[] = {
		[ALARM_NONE] = "the alarm has stopped",
		[ALARM_TEST] = "the alarm is being tested",
		[ALARM_LOST_INPUT] = "there is no working input: sounding the alarm",
		[ALARM_CALL] = "a call for help: sounding the alarm",
	};

	if (cause == (log->sounding ? log->calls[0].cause : ALARM_NONE))
		return false;
	log_message(cause > ALARM_TEST ? LOG_WARNING : LOG_INFO, "%s", entries[cause]);
	if (log->sounding)
		log->calls[0].cleared_at = time(NULL);
	log->sounding = cause != ALARM_NONE;
	if (log->sounding) {
		log->count = MIN(log->count + 1, KEPT_CALLS);
		memmove(log->calls + 1, log->calls, (log->count - 1) * sizeof(*log->calls));
		log->calls[0] = (struct call){ cause, time(NULL), 0 };
	}
	save(log);
	return true;
}

void call_log_describe(const struct call_log *log, json_object *status)
{
	set_time(status, "alarm_since", log->sounding ? log->calls[0].at : 0);
	add_calls(log, status);
}
