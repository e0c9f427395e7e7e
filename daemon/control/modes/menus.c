// SPDX-License-Identifier: GPL-2.0-or-later
/* The main menu and the mouse buttons. They are built in, so no edited file can take them away. */

#include <linux/input-event-codes.h>

#include "control/scanner.h"

#define MENU_COLUMNS 2
#define MAX_ITEMS (MODE_COUNT + 10)

struct item {
	const char *label;
	struct command command;
};

struct menu {
	struct scanner scanner;
	struct command commands[MAX_ITEMS];
	bool just_woken; /* so a press may be one answer too many, and not a call */
};

static const struct item help = { N_("Help!"), { .type = COMMAND_ALARM } };

static const struct item main_items[] = {
	{ N_("Rest"), { .type = COMMAND_REST } },
	{ N_("Slower"), { .type = COMMAND_SLOWER } },
	{ N_("Faster"), { .type = COMMAND_FASTER } },
};

static const struct item button_items[] = {
	{ N_("Click"), { COMMAND_CLICK, .chord = { true, BTN_LEFT } } },
	{ N_("Move on"), { .type = COMMAND_NONE } },
	{ N_("Double click"), { COMMAND_DOUBLE_CLICK, .chord = { true, BTN_LEFT } } },
	{ N_("Right click"), { COMMAND_CLICK, .chord = { true, BTN_RIGHT } } },
	{ N_("Drag"), { COMMAND_TOGGLE, .chord = { true, BTN_LEFT } } },
	{ N_("Keyboard"), { COMMAND_MODE, .mode = &keyboard_mode } },
	{ N_("Scroll down"), { COMMAND_SCROLL, .direction = DIRECTION_DOWN } },
	{ N_("Scroll up"), { COMMAND_SCROLL, .direction = DIRECTION_UP } },
	{ N_("Menu"), { .type = COMMAND_MENU } },
};

static const struct item drag_items[] = {
	{ N_("Drop"), { COMMAND_TOGGLE, .chord = { true, BTN_LEFT } } },
	{ N_("Move on"), { .type = COMMAND_NONE } },
	{ N_("Menu"), { .type = COMMAND_MENU } },
};

static void add(struct menu *menu, const char *label, struct command command)
{
	size_t at = menu->scanner.cell_count++;

	menu->commands[at] = command;
	menu->scanner.cells[at] = (struct view_cell){
		.row = at / MENU_COLUMNS,
		.column = at % MENU_COLUMNS,
		.span = 1,
		.kind = command.type == COMMAND_ALARM ? CELL_ALARM : CELL_COMMAND,
		.label = label,
	};
}

static void add_items(struct menu *menu, const struct session *session, const struct item *items,
		      size_t count)
{
	for (size_t i = 0; i < count; i++)
		add(menu, translate(session->language, items[i].label), items[i].command);
}

static void add_mode(struct menu *menu, const struct session *session, const struct mode *mode)
{
	add(menu, translate(session->language, mode->title),
	    (struct command){ COMMAND_MODE, .mode = mode });
}

static void open_menu(struct menu *menu, struct session *session, const struct mode *mode)
{
	menu->scanner.name = translate(session->language, mode->title);
	menu->scanner.menu = menu->scanner.linear = true;
	menu->scanner.safe_pace = mode == &menu_mode;
	menu->scanner.spoken =
		session->settings.scan.cues >= (mode == &menu_mode ? CUES_MENU : CUES_ALL);
	scanner_open(&menu->scanner, session);
}

static void main_enter(struct session *session, void *state)
{
	struct menu *menu = state;

	session_release(session);
	session->doings.menu_opened_at = session->now;
	session->doings.help_is_lit = true;
	menu->just_woken = session->just_woken;
	session->just_woken = false;
	add_items(menu, session, &help, 1);
	add(menu,
	    session->resting ? translate(session->language, "Wake") :
			       translate(session->language, "Back"),
	    (struct command){ .type = COMMAND_NONE });
	if (session->writer.hidden)
		add(menu, translate(session->language, "End password"),
		    (struct command){ .type = COMMAND_PASSWORD });
	for (size_t i = 0; i < session->offered.count; i++) {
		if (session->offered.modes[i] != session->chosen)
			add_mode(menu, session, session->offered.modes[i]);
	}
	if (session->chosen->points)
		add(menu, translate(session->language, buttons_mode.title),
		    (struct command){ .type = COMMAND_BUTTONS });
	add_items(menu, session, main_items, ARRAY_SIZE(main_items));
	open_menu(menu, session, &menu_mode);
}

static void buttons_enter(struct session *session, void *state)
{
	struct menu *menu = state;

	if (held_keys_dragging(&session->held_keys))
		add_items(menu, session, drag_items, ARRAY_SIZE(drag_items));
	else
		add_items(menu, session, button_items, ARRAY_SIZE(button_items));
	add_items(menu, session, &help, 1);
	open_menu(menu, session, &buttons_mode);
}

static void menu_press(struct session *session, void *state, const struct press *press)
{
	struct menu *menu = state;
	int cell = scanner_press(&menu->scanner, session, press);

	if (cell < 0)
		return;
	if (menu->just_woken && menu->commands[cell].type == COMMAND_ALARM) {
		menu->just_woken = false;
		scanner_restart(&menu->scanner, session);
		EMIT(session->sink, ACTION_WARNING,
		     .text = translate(session->language, "Press again to call for help."));
		return;
	}
	session->resting = false;
	session_run(session, &menu->commands[cell]);
	if (command_repeats(&menu->commands[cell]))
		scanner_offer_again(&menu->scanner, session, cell);
	else if (!session->next)
		session_return(session);
}

static void menu_step(struct session *session, void *state, double elapsed)
{
	struct menu *menu = state;

	if (scanner_step(&menu->scanner, session))
		session_return(session);
	if (menu->scanner.steps > 0 || menu->scanner.level == SCAN_AGAIN)
		session->doings.help_is_lit = false;
	if (menu->scanner.steps >= menu->scanner.stop_count)
		menu->just_woken = false;
}

static void menu_show(const struct session *session, const void *state, struct view *view)
{
	const struct menu *menu = state;

	scanner_show(&menu->scanner, session, view);
}

const struct mode menu_mode = {
	.name = "menu",
	.title = N_("Menu"),
	.state_size = sizeof(struct menu),
	.enter = main_enter,
	.press = menu_press,
	.step = menu_step,
	.show = menu_show,
};

const struct mode buttons_mode = {
	.name = "buttons",
	.title = N_("Mouse buttons"),
	.state_size = sizeof(struct menu),
	.points = true,
	.enter = buttons_enter,
	.press = menu_press,
	.step = menu_step,
	.show = menu_show,
};
