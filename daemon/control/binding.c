// SPDX-License-Identifier: GPL-2.0-or-later
#include "control/binding.h"

#include <math.h>

#include "base/text.h"

#define AXIS_PRESS 0.5
#define AXIS_RELEASE 0.3

static int find_label(struct binding *binding, const char *label, struct error *error)
{
	const struct control *control = binding->control;
	char labels[300] = "";
	double number;

	for (size_t i = 0; i < control->label_count; i++) {
		if (strcaseeq(control->labels[i], label)) {
			binding->choice = i;
			return 0;
		}
		TEXT_APPEND(labels, "%s%s", i ? ", " : "", control->labels[i]);
	}
	if (!text_to_number(label, &number) || number != floor(number) || number < 1 ||
	    number > control->label_count)
		return fail(error, ENOENT,
			    "%s has no label \"%.40s\". Use a number up to %zu, or one of: %s.",
			    control->name, label, control->label_count, labels);
	binding->choice = number - 1;
	return 0;
}

static int find_part(struct binding *binding, const char *part, struct error *error)
{
	const struct control *control = binding->control;

	if (control->kind == CONTROL_CHOICE)
		return find_label(binding, part, error);
	if (control->kind == CONTROL_SWITCH)
		return fail(error, EINVAL, "%s is a switch. Remove \":%.40s\".", control->name,
			    part);
	binding->side = streq(part, "+") - streq(part, "-");
	if (!binding->side)
		return fail(error, EINVAL, "%s is an axis. End it with \":+\" or \":-\".",
			    control->name);
	return 0;
}

int binding_find(const struct controls *controls, const char *name, struct binding *binding,
		 struct error *error)
{
	static const struct control lost = { .name = LOST_CONTROL, .kind = CONTROL_SWITCH };
	char names[400] = "";

	*binding = (struct binding){ streq(name, lost.name) ? &lost : NULL, .choice = -1 };
	if (!*name || binding->control)
		return 0;
	for (size_t i = 0; i < controls->count; i++) {
		const char *rest = text_after(name, controls->items[i].name);

		if (rest && (!*rest || *rest == ':')) {
			binding->control = &controls->items[i];
			return *rest ? find_part(binding, rest + 1, error) : 0;
		}
		TEXT_APPEND(names, "%s%s", i ? ", " : "", controls->items[i].name);
	}
	return fail(error, ENOENT, "there is no control \"%.40s\". %s%s.", name,
		    *names ? "Use one of: " : "Set Input.Detector", names);
}

double binding_value(const struct binding *binding)
{
	const struct control *control = binding->control;

	if (!binding_available(binding))
		return 0;
	if (control->kind == CONTROL_SWITCH)
		return control->on;
	if (control->kind == CONTROL_CHOICE)
		return binding->choice < 0 ? control->choice >= 0 :
					     control->choice == binding->choice;
	if (!isfinite(control->value))
		return 0;
	return binding->side ? clamp(binding->side * control->value, 0, 1) :
			       clamp(control->value, -1, 1);
}

bool binding_is_on(const struct binding *binding, bool was_on)
{
	return binding_value(binding) >= (was_on ? AXIS_RELEASE : AXIS_PRESS);
}
