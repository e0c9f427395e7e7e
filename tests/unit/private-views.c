// SPDX-License-Identifier: GPL-2.0-or-later
/* What the bus and the displays learn of a password. */
#include "support/test.h"

#include <sys/socket.h>

#include "base/alloc.h"
#include "base/text.h"
#include "service/private-views.h"
#include "service/view-signals.h"
#include "support/user.h"

static struct error error;
static struct rig rig;
static struct user user;
static struct private_views views;

static void start(const char *profile)
{
	assert_works(rig_start(&rig, (const char *[]){ profile, "Typing.Dictionary=none", NULL },
			       &error));
	user_start(&user, &rig, &flawless, 1);
}

static int start_password(void **state)
{
	start("General.Profile=keyboard");
	return !user_pick(&user, "Password");
}

static int stop(void **state)
{
	private_views_clear(&views);
	rig_stop(&rig);
	return 0;
}

static int open_view(void)
{
	int fd = private_views_open(&views, rig_view(&rig), &error);

	assert_works(fd);
	return fd;
}

/* The last view that waits in @fd: "" if there is none, and NULL if the socket is closed. */
static const char *last_view(int fd)
{
	static char text[16384];
	ssize_t size;

	text[0] = '\0';
	while ((size = recv(fd, text, sizeof(text) - 1, MSG_DONTWAIT)) > 0)
		text[size] = '\0';
	return size == 0 ? NULL : text;
}

static void assert_current(int fd)
{
	_json_ json_object *whole = view_to_json(rig_view(&rig));

	assert_string_equal(last_view(fd), json_compact(whole));
}

/* Presses of any length short of the menu's, for as long as the password lasts. */
static void assert_bus_is_still(void)
{
	_cleanup_(view_signals_clear) struct view_signals signals = {};
	size_t typed = strlen(rig.typed);
	struct view_news news;

	/* The notice that the password has begun goes by the clock, and so gives nothing away. */
	while (rig_view(&rig)->notice)
		rig_wait(&rig, RIG_TICK);
	news = view_signals_update(&signals, rig_view(&rig), rig.now);
	assert_contains(news.view, "\"hidden\":true");
	for (int tick = 0; tick < 3000 && strlen(rig.typed) < typed + 4; tick++) {
		rig_push(&rig, rig_switch(&rig, 0), tick % 170 >= 150);
		rig_wait(&rig, RIG_TICK);
		news = view_signals_update(&signals, rig_view(&rig), rig.now);
		assert_null(news.view);
		assert_null(news.meter);
	}
	assert_int_equal(strlen(rig.typed), typed + 4);
}

static void the_bus_hears_nothing_of_a_scanned_password(void **state)
{
	assert_bus_is_still();
}

static void the_bus_hears_nothing_of_a_password_in_morse(void **state)
{
	assert_works(controller_set_mode(rig.controller, "morse", &error));
	assert_bus_is_still();
}

static void the_bus_still_tells_of_the_alarm(void **state)
{
	struct view room;

	help_raise_alarm(rig.help, ALARM_CALL);
	assert_true(view_for_bus(rig_view(&rig), &room)->alarm);
	assert_string_equal(room.alarm_cause, "call");
}

static void a_display_sees_it_all_until_the_password_ends(void **state)
{
	_cleanup_(closep) int fd = open_view();

	assert_current(fd);
	private_views_update(&views, rig_view(&rig));
	assert_string_equal(last_view(fd), "");
	assert_true(user_pick(&user, "e"));
	private_views_update(&views, rig_view(&rig));
	assert_current(fd);

	assert_true(user_pick(&user, "Enter"));
	private_views_update(&views, rig_view(&rig));
	assert_current(fd);

	assert_true(user_pick(&user, "Password"));
	private_views_update(&views, rig_view(&rig));
	assert_null(last_view(fd));
	assert_refused(private_views_open(&views, rig_view(&rig), &error), "no password");
	assert_int_equal(views.opened, 0);
}

static void even_a_glance_is_shown_beside_any_notice(void **state)
{
	_cleanup_(closep) int fd = open_view();

	close(open_view());
	assert_true(user_pick(&user, "e"));
	controller_notify(rig.controller, "Other news.");
	private_views_update(&views, rig_view(&rig));
	assert_contains(last_view(fd), "Other news. 2 displays can see this password.");
	assert_int_equal(views.count, 1);
}

static void a_crowd_cannot_keep_a_display_out(void **state)
{
	_cleanup_(closep) int first = open_view(), again = -1;
	int crowd[MAX_PRIVATE_VIEWS];

	for (size_t i = 0; i < ARRAY_SIZE(crowd); i++)
		crowd[i] = open_view();
	assert_null(last_view(first));
	again = open_view();
	assert_contains(last_view(again), "18 displays can see");
	for (size_t i = 0; i < ARRAY_SIZE(crowd); i++)
		close(crowd[i]);
}

static void a_display_that_stalled_gets_the_latest(void **state)
{
	_cleanup_(closep) int fd = open_view();

	for (int i = 0; i < 1000 && views.open[0].up_to_date; i++) {
		controller_notify(rig.controller, i % 2 ? "One" : "Another");
		private_views_update(&views, rig_view(&rig));
	}
	assert_false(views.open[0].up_to_date);
	last_view(fd);
	private_views_update(&views, rig_view(&rig));
	assert_current(fd);
}

#define PASSWORD_TEST(name) cmocka_unit_test_setup_teardown(name, start_password, stop)

int main(void)
{
	const struct CMUnitTest tests[] = {
		PASSWORD_TEST(the_bus_hears_nothing_of_a_scanned_password),
		PASSWORD_TEST(the_bus_hears_nothing_of_a_password_in_morse),
		PASSWORD_TEST(the_bus_still_tells_of_the_alarm),
		PASSWORD_TEST(a_display_sees_it_all_until_the_password_ends),
		PASSWORD_TEST(even_a_glance_is_shown_beside_any_notice),
		PASSWORD_TEST(a_crowd_cannot_keep_a_display_out),
		PASSWORD_TEST(a_display_that_stalled_gets_the_latest),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
