// SPDX-License-Identifier: GPL-2.0-or-later
#include "service/state-log.h"

#include "base/log.h"
#include "base/text.h"
#include "control/view.h"

static void log_name(double now, const char *what, const char *old, const char *new)
{
	if (!old || !streq(old, new))
		log_debug("%.3f s: %s: %s -> %s", now, what, old ?: "unknown", new);
}

static void log_flag(double now, const char *what, bool old, bool new)
{
	log_name(now, what, old ? "yes" : "no", new ? "yes" : "no");
}

static void log_state(const struct pipeline_state *old, const struct pipeline_state *new,
		      double now)
{
	log_name(now, "mode", old->running_mode, new->running_mode);
	log_name(now, "input", old->input_health, new->input_health);
	log_flag(now, "paused", old->paused, new->paused);
	log_flag(now, "muted", old->muted, new->muted);
	log_flag(now, "alarm", old->alarm != ALARM_NONE, new->alarm != ALARM_NONE);
}

static bool can_write(struct pipeline *pipeline)
{
	const struct view *view = pipeline_view(pipeline);

	/* A pointer can type a password too, on the desktop's own keyboard. */
	return pipeline_state(pipeline).hides_text || view->text.shown || view->morse.shown ||
	       (view->board.shown && !view->board.menu);
}

static void log_control(struct logged_control *old, const struct control *control,
			struct pipeline *pipeline)
{
	double now = pipeline->now;

	if (old->available != control->available)
		log_debug("%.3f s: %s is %s", now, control->name,
			  control->available ? "available" : "unavailable");
	if (old->tired != control->tired)
		log_debug("%.3f s: %s is %s", now, control->name,
			  control->tired ? "tired" : "rested");
	if (old->on != control->on && !can_write(pipeline))
		log_debug("%.3f s: %s is %s", now, control->name,
			  control->on ? "pressed" : "released");
	*old = (struct logged_control){ control->available, control->tired, control->on };
}

void state_log_update(struct state_log *log, struct pipeline *pipeline)
{
	const struct controls *controls;
	struct pipeline_state state;

	if (!pipeline->settings.general.debug) {
		log->started = false;
		return;
	}
	if (!log->started)
		*log = (struct state_log){ .started = true };
	if (log->generation != pipeline->generation) {
		log->generation = pipeline->generation;
		memset(log->controls, 0, sizeof(log->controls));
	}

	controls = pipeline->detectors ? detectors_controls(pipeline->detectors) : NULL;
	for (size_t i = 0; controls && i < controls->count; i++)
		log_control(&log->controls[i], &controls->items[i], pipeline);
	state = pipeline_state(pipeline);
	log_state(&log->state, &state, pipeline->now);
	log->state = state;
}
