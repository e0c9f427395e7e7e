// SPDX-License-Identifier: GPL-2.0-or-later
#include "control/mode.h"

#include "base/text.h"

/* The first MODE_COUNT can be chosen. */
static const struct mode *const modes[] = {
	&click_mode,	&pointer_mode, &steer_mode, &joystick_mode, &axis_mode,	   &morse_mode,
	&keyboard_mode, &phrases_mode, &board_mode, &menu_mode,	    &buttons_mode, &rest_mode,
};

int mode_find(const char *name, const struct mode **mode, struct error *error)
{
	char names[200] = "";

	for (size_t i = 0; i < MODE_COUNT; i++) {
		if (strcaseeq(modes[i]->name, name)) {
			*mode = modes[i];
			return 0;
		}
		TEXT_APPEND(names, "%s%s", i ? ", " : "", modes[i]->name);
	}
	return fail(error, ENOENT, "there is no mode \"%.40s\". Use one of: %s.", name, names);
}

int mode_find_usable(const struct control_settings *settings, const char *name,
		     const struct mode **mode, struct error *error)
{
	int r = mode_find(name, mode, error);

	if (r < 0)
		return r;
	if ((*mode)->needs_directions && (!*settings->joystick.directions[DIRECTION_LEFT] ||
					  !*settings->joystick.directions[DIRECTION_RIGHT]))
		return fail(error, EINVAL,
			    "the %s mode has nothing to move with. Set Joystick.Left and "
			    "Joystick.Right.",
			    (*mode)->name);
	if (*mode == &board_mode && !*settings->boards.own)
		return fail(error, EINVAL, "the board mode has no board. Set Boards.Own.");
	return 0;
}

size_t mode_largest_state(void)
{
	size_t largest = 0;

	for (size_t i = 0; i < ARRAY_SIZE(modes); i++)
		largest = MAX(largest, modes[i]->state_size);
	return largest;
}

bool mode_list_has(const struct mode_list *list, const struct mode *mode)
{
	for (size_t i = 0; i < list->count; i++) {
		if (list->modes[i] == mode)
			return true;
	}
	return false;
}

static int add_mode(const struct control_settings *settings, const char *name,
		    struct mode_list *list, struct error *error)
{
	const struct mode *mode;
	int r = mode_find_usable(settings, name, &mode, error);

	if (r >= 0 && !mode_list_has(list, mode))
		list->modes[list->count++] = mode;
	return r;
}

int mode_list_read(const struct control_settings *settings, struct mode_list *list,
		   struct error *error)
{
	const char *names = settings->use.modes;
	char name[sizeof(settings->use.modes)];
	int r;

	list->count = 0;
	r = add_mode(settings, settings->use.mode, list, error);
	if (r < 0)
		return fail_at(error, r, "Control.Mode");
	while (text_next_item(&names, name, sizeof(name))) {
		r = *name ? add_mode(settings, name, list, error) : 0;
		if (r < 0)
			return fail_at(error, r, "Control.Modes");
	}
	return *settings->boards.own ? add_mode(settings, board_mode.name, list, error) : 0;
}
