// SPDX-License-Identifier: GPL-2.0-or-later
#include "control/controller.h"

#include <linux/input-event-codes.h>

#include "base/alloc.h"
#include "base/text.h"
#include "control/view.h"

#define CLICK_SECONDS 0.03
#define NOTICE_SECONDS 6

struct controller {
	struct settings settings;
	struct action_sink sink;
	const struct control *control;
	bool was_on, down, paused, alarm;
	double now, up_at, notice_until;
	char notice[200];
	struct view view;
};

static void emit(struct controller *controller, struct action action)
{
	controller->sink.perform(controller->sink.context, &action);
}

static void set_button(struct controller *controller, bool down)
{
	if (controller->down != down)
		emit(controller, (struct action){ ACTION_BUTTON, BTN_LEFT, .down = down });
	controller->down = down;
}

int controller_new(const struct settings *settings, struct content *content,
		   struct action_sink sink, struct controller **ret, struct error *error)
{
	*ret = new0(struct controller, 1);
	(*ret)->settings = *settings;
	(*ret)->sink = sink;
	return 0;
}

void controller_free(struct controller *controller)
{
	if (controller)
		set_button(controller, false);
	free(controller);
}

bool controller_tune(struct controller *controller, const struct settings *settings)
{
	return !SETTINGS_DIFFER(&controller->settings, settings, control) &&
	       controller->settings.general.language == settings->general.language;
}

int controller_attach(struct controller *controller, const struct controls *controls,
		      struct error *error)
{
	const char *name = controller->settings.control.main_switch;
	const struct control *found = NULL;

	for (size_t i = 0; controls && i < controls->count; i++) {
		if (strcaseeq(controls->items[i].name, name))
			found = &controls->items[i];
	}
	if (controls && !found)
		return fail(error, ENOENT,
			    "Control.Switch: there is no control \"%s\". Set Input.Detector.",
			    name);
	controller->control = found;
	return 0;
}

void controller_step(struct controller *controller, double now)
{
	bool on = controller_has_input(controller) && controller->control->on;

	controller->now = now;
	if (on && !controller->was_on && !controller->paused) {
		set_button(controller, true);
		emit(controller, (struct action){ ACTION_TONE, .x = 1000, .y = 0.05 });
		controller->up_at = now + CLICK_SECONDS;
	}
	if (controller->settings.control.hold ? !on : now >= controller->up_at)
		set_button(controller, false);
	controller->was_on = on;
}

void controller_set_paused(struct controller *controller, bool paused)
{
	controller->paused = paused;
	set_button(controller, false);
}

void controller_set_alarm(struct controller *controller, bool sounding)
{
	controller->alarm = sounding;
	emit(controller, (struct action){ ACTION_ALARM, .down = sounding });
}

int controller_set_mode(struct controller *controller, const char *name, struct error *error)
{
	if (!strcaseeq(name, "click"))
		return fail(error, ENOENT, "there is no mode \"%.40s\". Use one of: click.", name);
	return 0;
}

void controller_notify(struct controller *controller, const char *text)
{
	TEXT_COPY(controller->notice, text);
	controller->notice_until = controller->now + NOTICE_SECONDS;
	emit(controller, (struct action){ ACTION_NOTICE, .text = text });
}

bool controller_is_paused(const struct controller *controller)
{
	return controller->paused;
}

bool controller_alarm_sounds(const struct controller *controller)
{
	return controller->alarm;
}

bool controller_has_input(const struct controller *controller)
{
	return controller->control && controller->control->available;
}

const char *controller_mode(const struct controller *controller)
{
	return "click";
}

const struct view *controller_view(struct controller *controller)
{
	enum language language = controller->settings.general.language;

	controller->view = (struct view){
		.language = language,
		.mode = "click",
		.title = translate(language, "Click", "Clic"),
		.resting = controller->paused,
		.alarm = controller->alarm,
		.notice = controller->now < controller->notice_until ? controller->notice : NULL,
	};
	return &controller->view;
}
