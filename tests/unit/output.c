// SPDX-License-Identifier: GPL-2.0-or-later
#include "output/output.h"

#include <fcntl.h>
#include <libevdev/libevdev.h>
#include <sys/stat.h>
#include <xkbcommon/xkbcommon-compose.h>

#include "base/alloc.h"
#include "base/random.h"
#include "base/text.h"
#include "output/backend.h"
#include "output/layout.h"
#include "output/screen-waker.h"
#include "support/seed.h"
#include "support/test.h"

struct printed {
	double time;
	char code[32];
	int value;
};

static struct output *output;
static FILE *stream;
static double now;
static struct printed *printed;
static size_t printed_count;

#define PERFORM(type_, ...) \
	output_perform(output, &(struct action){ .type = type_, __VA_ARGS__ }, now)

static int open_output(const char *layout, const char *variant, struct error *error)
{
	struct settings settings;

	settings_init(&settings);
	TEXT_COPY(settings.output.layout, layout);
	TEXT_COPY(settings.output.variant, variant);
	return output_new(&settings, stream ?: stdout, &output, error);
}

static void start(const char *layout, const char *variant)
{
	struct error error;

	now = 0;
	stream = tmpfile();
	assert_works(open_output(layout, variant, &error));
}

/* Fills in @printed, and returns "CODE=VALUE CODE=VALUE" as far as it fits. */
static const char *finish(void)
{
	static char summary[512];
	char line[80];

	output_free(TAKE_PTR(output));
	rewind(stream);
	summary[0] = '\0';
	printed_count = 0;
	for (; fgets(line, sizeof(line), stream); printed_count++) {
		char *rest = line;
		struct printed *event = GROW(printed, printed_count) + printed_count;

		event->time = strtod(strsep(&rest, "\t"), NULL);
		strsep(&rest, "\t");
		TEXT_COPY(event->code, strsep(&rest, "\t"));
		event->value = (int)strtol(strsep(&rest, "\n"), NULL, 10);
		TEXT_APPEND(summary, "%s%s=%d", summary[0] ? " " : "", event->code, event->value);
	}
	fclose(TAKE_PTR(stream));
	return summary;
}

/* What a desktop with that layout makes of the printed keys. */
static void assert_desktop_reads(const char *layout, const char *variant, const char *expected)
{
	struct xkb_context *context = xkb_context_new(0);
	struct xkb_keymap *keymap = xkb_keymap_new_from_names(
		context, &(struct xkb_rule_names){ "evdev", "pc105", layout, variant, "" }, 0);
	struct xkb_state *keys = xkb_state_new(keymap);
	struct xkb_compose_table *table =
		xkb_compose_table_new_from_locale(context, "es_ES.UTF-8", 0);
	struct xkb_compose_state *compose = xkb_compose_state_new(table, 0);
	char text[512] = "";

	for (size_t i = 0; i < printed_count; i++) {
		int key = libevdev_event_code_from_name(EV_KEY, printed[i].code) + 8;
		char piece[16] = "";

		if (printed[i].value &&
		    xkb_compose_state_feed(compose, xkb_state_key_get_one_sym(keys, key))) {
			if (xkb_compose_state_get_status(compose) == XKB_COMPOSE_NOTHING)
				xkb_state_key_get_utf8(keys, key, piece, sizeof(piece));
			else
				xkb_compose_state_get_utf8(compose, piece, sizeof(piece));
		}
		TEXT_APPEND(text, "%s", piece);
		xkb_state_update_key(keys, key, printed[i].value ? XKB_KEY_DOWN : XKB_KEY_UP);
	}
	assert_string_equal(text, expected);
	xkb_compose_state_unref(compose);
	xkb_compose_table_unref(table);
	xkb_state_unref(keys);
	xkb_keymap_unref(keymap);
	xkb_context_unref(context);
}

static void text_is_right_in_each_layout(void **state)
{
	static const char *const cases[][3] = {
		{ "us", "", "Hello" },
		{ "us", "intl", "¿Mañana, qué tal?" },
		{ "us", "dvorak", "Hello" },
		{ "gb", "", "£5" },
		{ "es", "", "¿Mañana, qué tal? ÁÉÍÓÚ pingüino, 5 €, ç" },
		{ "latam", "", "¿Mañana, qué tal?" },
		{ "de", "", "Größe, Übung, Café, à" },
		{ "de", "nodeadkeys", "Größe" },
		{ "fr", "", "Où est la forêt ? Noël, ça, Être, Été" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		char text[256];

		TEXT_COPY(text, cases[i][2]);
		for (int character = ' '; character <= '~'; character++)
			TEXT_APPEND(text, "%c", character);
		start(cases[i][0], cases[i][1]);
		PERFORM(ACTION_TEXT, .text = text);
		assert_null(output_trouble(output));
		finish();
		assert_desktop_reads(cases[i][0], cases[i][1], text);
	}
}

static void missing_characters_are_replaced_and_reported(void **state)
{
	start("us", "");
	PERFORM(ACTION_TEXT, .text = "Mañana\x1b\xff 😀’");
	assert_contains(output_trouble(output), "Output.Layout");
	output_step(output, 11);
	assert_null(output_trouble(output));
	finish();
	assert_desktop_reads("us", "", "Manana '");
}

static void bad_layouts_are_refused(void **state)
{
	struct error error;

	assert_refused(open_output("spanish", "", &error), "no keyboard layout \"spanish\"");
	assert_refused(open_output("es", "qwertz", &error), "no variant \"qwertz\"");
	assert_refused(open_output("us,es", "", &error), "no keyboard layout");
	assert_refused(open_output("../symbols/us", "", &error), "no keyboard layout");
}

static void the_system_layout_is_read(void **state)
{
	struct layout layout;

	layout_read(test_text_file("default/keyboard",
				   "\ufeff# XKBLAYOUT=fr\r\nXKBMODEL=pc105 # x\r\n"
				   " XKBLAYOUT=\"de,us\"\r\nXKBVARIANT='neo,'\r\n"
				   "XKBOPTIONS=\"ctrl:swapcaps,compose:menu\"\r\n"),
		    &layout);
	assert_string_equal(layout.name, "de");
	assert_string_equal(layout.variant, "neo");
	assert_string_equal(layout.model, "pc105");
	assert_string_equal(layout.options, "ctrl:swapcaps,compose:menu");
	layout_read("/nonexistent", &layout);
	assert_string_equal(layout.name, "us");
}

static void chords_follow_the_layout_and_share_modifiers(void **state)
{
	start("fr", "");
	PERFORM(ACTION_KEY, .modifiers = MODIFIER_CTRL, .down = true);
	PERFORM(ACTION_KEY, .code = XKB_KEY_a, .modifiers = MODIFIER_CTRL, .down = true);
	PERFORM(ACTION_KEY, .code = XKB_KEY_a, .modifiers = MODIFIER_CTRL);
	PERFORM(ACTION_BUTTON, .code = BTN_LEFT, .down = true);
	PERFORM(ACTION_BUTTON, .code = BTN_LEFT);
	PERFORM(ACTION_KEY, .modifiers = MODIFIER_CTRL);
	assert_string_equal(finish(),
			    "KEY_LEFTCTRL=1 KEY_Q=1 KEY_Q=0 BTN_LEFT=1 BTN_LEFT=0 KEY_LEFTCTRL=0");
}

static void a_press_leaves_at_once_and_a_double_click_is_paced(void **state)
{
	start("us", "");
	now = 1.25;
	for (int i = 0; i < 4; i++)
		PERFORM(ACTION_BUTTON, .code = BTN_LEFT, .down = i % 2 == 0);
	finish();
	assert_int_equal(printed_count, 4);
	for (int i = 0; i < 4; i++)
		assert_near(printed[i].time, 1.25 + 0.04 * i, 0.001);
}

static void fractions_of_a_pixel_add_up(void **state)
{
	start("us", "");
	for (int i = 0; i < 8; i++)
		PERFORM(ACTION_MOVE, .x = 0.25, .y = -0.125);
	PERFORM(ACTION_MOVE, .x = NAN);
	PERFORM(ACTION_SCROLL, .y = 2);
	assert_string_equal(finish(), "REL_X=1 REL_X=1 REL_Y=-1 REL_WHEEL=-2");
}

static void the_same_place_can_be_pointed_at_twice(void **state)
{
	start("us", "");
	PERFORM(ACTION_POINT, .x = 2, .y = -1);
	PERFORM(ACTION_POINT, .x = 1, .y = 0);
	assert_string_equal(finish(), "ABS_X=32767 ABS_Y=0 ABS_X=32766 ABS_Y=0");
}

static void a_drag_passes_through_places_between(void **state)
{
	start("us", "");
	PERFORM(ACTION_POINT, .x = 0, .y = 1);
	PERFORM(ACTION_BUTTON, .code = BTN_LEFT, .down = true);
	PERFORM(ACTION_POINT, .x = 1, .y = 1);
	assert_contains(finish(), "BTN_LEFT=1 ABS_X=8191 ABS_Y=32767 ABS_X=16383");
}

static void no_sequence_leaves_anything_held(void **state)
{
	static const uint32_t keysyms[] = {
		0,	    XKB_KEY_a,	     XKB_KEY_A,	      XKB_KEY_eacute,
		XKB_KEY_at, XKB_KEY_Shift_L, XKB_KEY_Greek_pi
	};
	struct random random = { test_seed(7) };
	bool down[KEY_CNT] = {}, overflowed = false;

	start("es", "");
	for (int i = 0; i < 20000; i++) {
		enum action_type type = random_below(&random, ACTION_AXIS + 1);

		output_step(output, now += 0.004 * random_below(&random, 3));
		PERFORM(type, .modifiers = random_below(&random, 16),
			.down = random_below(&random, 2),
			.code = type == ACTION_KEY ?
					keysyms[random_below(&random, ARRAY_SIZE(keysyms))] :
					BTN_LEFT + random_below(&random, 4),
			.x = 100 * random_normal(&random), .y = random_normal(&random),
			.text = "Aá@");
		overflowed |= strstr(output_trouble(output) ?: "", "too much") != NULL;
	}
	finish();
	assert_true(overflowed);
	for (size_t i = 0; i < printed_count; i++) {
		int code = libevdev_event_code_from_name(EV_KEY, printed[i].code);

		if (code < 0)
			continue;
		assert_int_not_equal(down[code], printed[i].value);
		down[code] = printed[i].value;
	}
	assert_null(memchr(down, true, sizeof(down)));
}

/* Pipes stand in for the gadget's devices; a full one is a host that has stopped polling. */
static void a_stalled_host_is_told_only_of_releases(void **state)
{
	const struct report press = { REPORT_KEY, KEY_A, 1 };
	struct backend *gadget = gadget_new(test_folder());
	uint8_t bytes[4096], nothing[8] = {};
	int hosts[DEVICE_COUNT];

	assert_int_equal(gadget->check(gadget, 0), LINK_MISSING);
	for (enum device device = 0; device < DEVICE_COUNT; device++) {
		_cleanup_(freep) char *path =
			xasprintf("%s/%s", test_folder(), device_name(device));

		mkfifo(path, 0600);
		hosts[device] = open(path, O_RDWR | O_NONBLOCK);
	}
	test_text_file("state", "configured\n");
	assert_int_equal(gadget->check(gadget, 0), LINK_UP);
	assert_int_equal(gadget->send(gadget, &press, 0), 0);
	while (write(hosts[DEVICE_KEYBOARD], nothing, sizeof(nothing)) > 0)
		;
	assert_int_equal(gadget->send(gadget, &press, 1), -EAGAIN);
	assert_int_equal(gadget->send(gadget, &press, 2), -ETIMEDOUT);
	assert_int_equal(gadget->check(gadget, 2), LINK_ASLEEP);

	while (read(hosts[DEVICE_KEYBOARD], bytes, sizeof(bytes)) > 0)
		;
	assert_int_equal(gadget->check(gadget, 3), LINK_UP);
	assert_int_equal(read(hosts[DEVICE_KEYBOARD], bytes, sizeof(bytes)), sizeof(nothing));
	assert_memory_equal(bytes, nothing, sizeof(nothing));
	gadget->free(gadget);
}

static void the_screen_is_woken_only_where_events_have_not_done_it(void **state)
{
	static struct pacer pacer;
	struct screen_waker waker = {};

	pacer_init(&pacer, NULL, 0);
	assert_false(screen_waker_step(&waker, &pacer, 100));
	waker.wanted_at = 100;
	assert_true(screen_waker_step(&waker, &pacer, 100));

	/* A press soon after is not lost, and the tap does not tell when it came. */
	waker.wanted_at = 101;
	assert_false(screen_waker_step(&waker, &pacer, 101));
	assert_true(screen_waker_step(&waker, &pacer, 100 + WAKER_QUIET_SECONDS));

	waker.wanted_at = pacer.sent_at[REPORT_BUTTON] = 200;
	assert_false(screen_waker_step(&waker, &pacer, 300));

	waker.wanted_at = 201;
	pacer.down_count = 1;
	assert_false(screen_waker_step(&waker, &pacer, 200 + WAKER_QUIET_SECONDS));
	assert_true(screen_waker_step(&waker, &pacer, 200 + WAKER_HELD_SECONDS));
}

int main(void)
{
	const struct CMUnitTest outputs[] = {
		cmocka_unit_test(text_is_right_in_each_layout),
		cmocka_unit_test(missing_characters_are_replaced_and_reported),
		cmocka_unit_test(bad_layouts_are_refused),
		cmocka_unit_test(the_system_layout_is_read),
		cmocka_unit_test(chords_follow_the_layout_and_share_modifiers),
		cmocka_unit_test(a_press_leaves_at_once_and_a_double_click_is_paced),
		cmocka_unit_test(fractions_of_a_pixel_add_up),
		cmocka_unit_test(the_same_place_can_be_pointed_at_twice),
		cmocka_unit_test(a_drag_passes_through_places_between),
		cmocka_unit_test(no_sequence_leaves_anything_held),
		cmocka_unit_test(a_stalled_host_is_told_only_of_releases),
		cmocka_unit_test(the_screen_is_woken_only_where_events_have_not_done_it),
	};

	return cmocka_run_group_tests(outputs, NULL, NULL);
}
