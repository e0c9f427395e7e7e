// SPDX-License-Identifier: GPL-2.0-or-later
#include "overlay/link.h"

#include "base/alloc.h"
#include "base/log.h"
#include "base/text.h"
#include "client/view-follower.h"
#include "output/backup-alarm.h"
#include "overlay/scene.h"

#define VIEW_VERSION 1
#define RETRY_USEC 1000000
/* After this much silence the view is asked for, which finds out a daemon that has frozen. */
#define QUIET_USEC 2000000
#define ANSWER_USEC 4000000

struct link {
	void (*deliver)(struct news *news, void *context);
	void *context;

	GMutex lock; /* guards @mailbox, which holds news if it has a view */
	struct news mailbox;

	/* The rest is the thread's. */
	struct settings settings;
	const struct language *language;
	bool settings_are_stale, view_is_stale;
	double pictures_id;
	int last_failure;
};

static gboolean empty_mailbox(void *context)
{
	struct link *link = context;
	struct news news;

	g_mutex_lock(&link->lock);
	news = link->mailbox;
	link->mailbox = (struct news){};
	g_mutex_unlock(&link->lock);
	link->deliver(&news, link->context);
	return G_SOURCE_REMOVE;
}

/* Replaces what has not been drawn yet, so that a slow screen never lags behind the scan. */
static void post(struct link *link, json_object *view, struct pictures *pictures)
{
	g_mutex_lock(&link->lock);
	if (!link->mailbox.view)
		g_idle_add(empty_mailbox, link);
	json_object_put(link->mailbox.view);
	link->mailbox.view = view;
	link->mailbox.language = link->language;
	link->mailbox.settings = link->settings.overlay;
	if (pictures) {
		pictures_free(link->mailbox.pictures);
		link->mailbox.pictures = pictures;
	}
	g_mutex_unlock(&link->lock);
}

static const char *explain(int failure, const struct language *language)
{
	if (failure == -EACCES)
		return translate(language,
				 "Add this account to the bioinput-view group, then log in again.");
	if (failure == -EOWNERDEAD)
		return backup_alarm_advice(language);
	if (failure == -EPROTO)
		return translate(language, "bioinput was updated. Log out and in again.");
	return translate(language,
			 "The switch may not work now. If this lasts, restart the computer.");
}

static void post_failure(struct link *link, int failure, const struct error *error)
{
	json_object *view = json_object_new_object();

	if (failure != link->last_failure)
		log_warning("%s", error->message);
	link->last_failure = failure;
	json_set_text(view, "title", translate(link->language, "No contact with bioinput"));
	json_set_text(view, "notice", explain(failure, link->language));
	post(link, view, NULL);
}

static void post_view(struct link *link, sd_bus *bus, json_object *view)
{
	json_object *board = view_part(view, "board");
	double id = json_number(board, "id", 0);
	bool needs_pictures = json_flag(board, "images") && id != link->pictures_id;
	_json_ json_object *answer = NULL;
	json_object *copy = NULL;
	struct error error;

	link->language = view_language(view);
	link->last_failure = 0;
	if (needs_pictures)
		json_object_deep_copy(view, &copy, NULL);
	/* Show the labels before fetching the pictures, since the scan is already running. */
	post(link, view, NULL);
	if (!copy)
		return;
	link->pictures_id = id;
	client_get_json(bus, "GetImages", &answer, &error);
	post(link, copy, pictures_new(answer));
}

/* A new daemon, or new settings, may number the boards afresh. */
static int on_change(sd_bus_message *message, void *context, sd_bus_error *unused)
{
	struct link *link = context;

	link->settings_are_stale = link->view_is_stale = true;
	link->pictures_id = -1;
	return 0;
}

static int subscribe(struct link *link, sd_bus *bus, struct view_follower **follower)
{
	int r = sd_bus_set_method_call_timeout(bus, ANSWER_USEC);

	if (r >= 0)
		r = view_follower_new(bus, follower);
	if (r >= 0)
		r = sd_bus_match_signal(bus, NULL, BUS_NAME, BUS_PATH, BUS_INTERFACE,
					"SettingsChanged", on_change, link);
	if (r >= 0)
		r = sd_bus_add_match(bus, NULL,
				     "type='signal',sender='org.freedesktop.DBus',"
				     "member='NameOwnerChanged',arg0='" BUS_NAME "'",
				     on_change, link);
	return r;
}

static int catch_up(struct link *link, sd_bus *bus, struct view_follower *follower,
		    struct error *error)
{
	_json_ json_object *view = NULL;
	int r = 0;

	if (link->settings_are_stale)
		r = client_get_settings(bus, &link->settings, error);
	if (r >= 0 && (link->view_is_stale || view_follower_has_news(follower)))
		r = view_follower_take(follower, link->view_is_stale, &view, error);
	link->settings_are_stale = link->view_is_stale = false;
	if (r < 0 || !view)
		return r;
	if (json_number(view, "version", 0) != VIEW_VERSION)
		return fail(error, EPROTO, "bioinputd is another version. Log out and in again.");
	post_view(link, bus, TAKE_PTR(view));
	return 0;
}

/* Returns only when something has failed. */
static int follow(struct link *link, struct error *error)
{
	_cleanup_(sd_bus_close_unrefp) sd_bus *bus = NULL;
	_cleanup_(view_follower_freep) struct view_follower *follower = NULL;
	int r = client_connect(&bus, error);

	if (r < 0)
		return r;
	on_change(NULL, link, NULL);
	for (r = subscribe(link, bus, &follower); r >= 0;) {
		r = sd_bus_process(bus, NULL);
		if (r != 0)
			continue;
		r = catch_up(link, bus, follower, error);
		if (r == -EHOSTDOWN && client_backup_alarm_sounds(bus))
			return -EOWNERDEAD;
		if (r < 0)
			return r;
		r = view_follower_wait(follower, QUIET_USEC);
		link->view_is_stale = r == 0;
	}
	return fail(error, ENOTCONN, "lost the system bus: %s.", strerror(-r));
}

static void *run(void *context)
{
	struct link *link = context;
	struct error error;

	for (;;) {
		post_failure(link, follow(link, &error), &error);
		g_usleep(RETRY_USEC);
	}
	return NULL;
}

void link_start(void (*deliver)(struct news *news, void *context), void *context)
{
	struct link *link = new0(struct link, 1);

	link->deliver = deliver;
	link->context = context;
	settings_init(&link->settings);
	/* The desktop's language, until the daemon names the person's. */
	link->language = language_of_locale(g_get_language_names()[0]);
	g_thread_unref(g_thread_new("link", run, link));
}
