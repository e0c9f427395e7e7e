// SPDX-License-Identifier: GPL-2.0-or-later
#include "pipeline/lost-model.h"

#include "base/text.h"
#include "control/inputs.h"
#include "detect/detectors.h"

static void lose(char binding[BINDING_SIZE], const char *input)
{
	const char *rest = text_after(binding, input);

	if (rest && (!*rest || *rest == '.' || *rest == ':'))
		text_copy(binding, BINDING_SIZE, LOST_CONTROL);
}

void settings_drop_model(struct settings *settings, size_t input)
{
	struct input_settings *lost = &settings->inputs[input];
	struct control_settings *control = &settings->control;
	char *main_switch = control->switches[MAIN_SWITCH].control;
	char name[CONTROL_NAME_SIZE];

	input_name(lost, input, name);
	if (!*main_switch)
		text_copy(main_switch, BINDING_SIZE, DEFAULT_MAIN_CONTROL);
	for (size_t i = 0; i < MAX_SWITCHES; i++)
		lose(control->switches[i].control, name);
	for (size_t i = 0; i < DIRECTION_COUNT; i++)
		lose(control->joystick.directions[i], name);
	lose(control->use.fallback, name);
	lose(control->pointer.level, name);
	lose(control->gamepad.x, name);
	lose(control->gamepad.y, name);
	TEXT_COPY(lost->detector, "");

	if (!streq(main_switch, LOST_CONTROL) ||
	    (*control->use.fallback && !streq(control->use.fallback, LOST_CONTROL)))
		return;
	TEXT_COPY(lost->detector, "emg");
	TEXT_COPY(lost->method, "");
	text_copy(main_switch, BINDING_SIZE, name);
}
