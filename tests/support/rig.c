// SPDX-License-Identifier: GPL-2.0-or-later
#include "support/rig.h"

#include <math.h>
#include <xkbcommon/xkbcommon.h>

#include "base/text.h"
#include "config/assignments.h"
#include "content/content.h"
#include "control/binding.h"

static const struct part {
	const char *detector, *suffix;
	enum control_kind kind;
} parts[] = {
	{ "emg", "", CONTROL_SWITCH },		{ "emg", ".level", CONTROL_AXIS },
	{ "level", "", CONTROL_AXIS },		{ "level", ".switch", CONTROL_SWITCH },
	{ "muscles", ".1", CONTROL_SWITCH },	{ "muscles", ".2", CONTROL_SWITCH },
	{ "muscles", ".3", CONTROL_SWITCH },	{ "muscles", ".both", CONTROL_SWITCH },
	{ "muscles", ".level1", CONTROL_AXIS }, { "muscles", ".level2", CONTROL_AXIS },
	{ "muscles", ".level3", CONTROL_AXIS }, { "muscles", ".level4", CONTROL_AXIS },
	{ "alpha", "", CONTROL_SWITCH },	{ "asymmetry", "", CONTROL_AXIS },
	{ "model", "", CONTROL_CHOICE },	{ "model", ".axis", CONTROL_AXIS },
};

static void add_controls(struct rig *rig, size_t input)
{
	for (const struct part *part = parts; part < parts + ARRAY_SIZE(parts); part++) {
		struct control *control = &rig->controls.items[rig->controls.count];

		if (!streq(part->detector, rig->settings.inputs[input].detector))
			continue;
		*control = (struct control){
			.kind = part->kind,
			.input = input,
			.available = true,
			.choice = -1,
			.label_count = 5,
			.labels = { "left", "right", "up", "down", "click" },
		};
		TEXT_APPEND(control->name, "input%zu%s", input + 1, part->suffix);
		rig->controls.count++;
	}
}

static void type_key(struct rig *rig, const struct action *action)
{
	size_t length = strlen(rig->typed);

	if (action->modifiers == MODIFIER_CTRL && action->code == XKB_KEY_BackSpace) {
		while (length && rig->typed[length - 1] == ' ')
			length--;
		while (length && rig->typed[length - 1] != ' ')
			length--;
		rig->typed[length] = '\0';
	}
	if (action->modifiers & ~MODIFIER_SHIFT)
		return;
	if (action->code == XKB_KEY_space || action->code == XKB_KEY_Return)
		TEXT_APPEND(rig->typed, "%c", action->code == XKB_KEY_space ? ' ' : '\n');
	if (action->code != XKB_KEY_BackSpace)
		return;
	while (length && (rig->typed[--length] & 0xc0) == 0x80)
		;
	rig->typed[length] = '\0';
}

static void hold(struct rig *rig, const struct action *action)
{
	size_t at = 0;

	while (at < rig->held_count &&
	       (rig->held[at].type != action->type || rig->held[at].code != action->code ||
		rig->held[at].modifiers != action->modifiers))
		at++;
	if (action->down == (at < rig->held_count) || at == RIG_MAX_HELD)
		rig->unbalanced = true;
	else if (action->down)
		rig->held[rig->held_count++] = *action;
	else
		rig->held[at] = rig->held[--rig->held_count];
}

static void perform(void *context, const struct action *action)
{
	struct rig *rig = context;
	double right = rig->settings.control.pointer.width - 1;
	double bottom = rig->settings.control.pointer.height - 1;

	if (action->type == ACTION_BUTTON || action->type == ACTION_KEY)
		hold(rig, action);
	if (action->type == ACTION_BUTTON && action->down) {
		rig->clicks++;
	} else if (action->type == ACTION_KEY && action->down) {
		type_key(rig, action);
	} else if (action->type == ACTION_TEXT) {
		TEXT_APPEND(rig->typed, "%s", action->text);
	} else if (action->type == ACTION_POINT) {
		rig->x = action->x * right;
		rig->y = action->y * bottom;
	} else if (action->type == ACTION_MOVE) {
		rig->x = clamp(rig->x + action->x, 0, right);
		rig->y = clamp(rig->y + action->y, 0, bottom);
	} else if (action->type == ACTION_AXIS) {
		rig->axes[action->code] = action->x;
	}
	if (rig->listen)
		rig->listen(rig->context, action);
}

int rig_attach(struct rig *rig, bool attached, struct error *error)
{
	int r = controller_attach(rig->controller, attached ? &rig->controls : NULL, error);

	help_attach(rig->help, rig->controller, NULL);
	return r;
}

const struct view *rig_view(struct rig *rig)
{
	struct view *view = controller_view(rig->controller);

	help_show(rig->help, view);
	return view;
}

static int make_controller(struct rig *rig, struct error *error)
{
	int r = controller_new(&rig->settings, rig->content, help_sink(rig->help), &rig->controller,
			       error);

	if (r >= 0)
		r = rig_attach(rig, true, error);
	if (r >= 0)
		controller_step(rig->controller, rig->now);
	return r;
}

int rig_start(struct rig *rig, const char *const *assignments, struct error *error)
{
	_cleanup_(assignments_clear) struct assignments list = {};
	const struct assignments *layers[] = { &list, NULL };
	int r = 0;

	memset(rig, 0, sizeof(*rig));
	for (; r >= 0 && *assignments; assignments++)
		r = assignments_add(&list, *assignments, error);
	if (r >= 0)
		r = assignments_resolve(layers, &rig->settings, error);
	if (r < 0)
		return r;

	for (size_t i = 0; i < MAX_INPUTS; i++)
		add_controls(rig, i);
	rig->x = (rig->settings.control.pointer.width - 1) / 2.0;
	rig->y = (rig->settings.control.pointer.height - 1) / 2.0;
	rig->help = help_new(&rig->settings, (struct action_sink){ perform, rig });
	r = content_load(&rig->settings, NULL, &rig->content, error);
	if (r >= 0)
		r = make_controller(rig, error);
	if (r < 0)
		rig_stop(rig);
	return r;
}

void rig_renew(struct rig *rig)
{
	struct error error;

	controller_free(rig->controller);
	rig->typed[0] = '\0';
	if (make_controller(rig, &error) < 0)
		abort();
}

void rig_stop(struct rig *rig)
{
	controller_free(TAKE_PTR(rig->controller));
	help_free(TAKE_PTR(rig->help));
	content_free(TAKE_PTR(rig->content));
}

struct control *rig_control(struct rig *rig, const char *name)
{
	struct binding binding;
	struct error error;

	if (binding_find(&rig->controls, name, &binding, &error) < 0)
		return NULL;
	return (struct control *)binding.control;
}

void rig_push(struct rig *rig, const char *name, double amount)
{
	struct binding binding;
	struct control *control;
	struct error error;

	if (binding_find(&rig->controls, name, &binding, &error) < 0 || !binding.control)
		return;
	control = (struct control *)binding.control;
	control->on = amount > 0;
	control->value = amount * (binding.side ?: 1);
	control->choice = amount > 0 ? MAX(binding.choice, 0) : -1;
}

const char *rig_switch(const struct rig *rig, size_t index)
{
	const char *name = rig->settings.control.switches[index].control;

	return *name || index ? name : "input1";
}

void rig_wait(struct rig *rig, double seconds)
{
	for (long ticks = lround(seconds / RIG_TICK); ticks > 0; ticks--) {
		rig->now += RIG_TICK;
		if (rig->tick)
			rig->tick(rig->context);
		help_step(rig->help, rig->controller, rig->now);
		controller_step(rig->controller, rig->now);
	}
}
