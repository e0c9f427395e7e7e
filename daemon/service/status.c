// SPDX-License-Identifier: GPL-2.0-or-later
#include "service/status.h"

#include <math.h>

#include "build-config.h"

static const char *const kind_names[] = {
	[CONTROL_SWITCH] = "switch",
	[CONTROL_AXIS] = "axis",
	[CONTROL_CHOICE] = "choice",
};

static void set_figure(json_object *object, const char *key, double figure)
{
	json_object_object_add(object, key, json_new_number(figure, 4));
}

static void add_channels(json_object *list, const struct pipeline *pipeline,
			 const struct quality *qualities)
{
	for (size_t i = 0; i < pipeline->format.channel_count; i++) {
		struct channel_quality quality = quality_of(qualities, i);
		json_object *channel = json_add_object(list, NULL);

		json_set_text(channel, "label", pipeline->format.channels[i].label);
		json_set_flag(channel, "used", detectors_use_channel(pipeline->detectors, i));
		json_set_flag(channel, "lead_off", quality.lead_off);
		json_set_flag(channel, "clipping", quality.clipping);
		json_set_flag(channel, "flat", quality.flat);
		set_figure(channel, "mains_hz", quality.mains_hz);
		set_figure(channel, "hum_uv", quality.hum_uv);
		set_figure(channel, "noise_uv", quality.noise_uv);
		set_figure(channel, "signal_to_noise_db", quality.signal_to_noise_db);
		set_figure(channel, "median_hz", quality.median_hz);
		set_figure(channel, "fatigue", quality.fatigue);
	}
}

static void add_controls(json_object *list, const struct controls *controls)
{
	for (size_t i = 0; i < controls->count; i++) {
		const struct control *control = &controls->items[i];
		json_object *item = json_add_object(list, NULL);

		json_set_text(item, "name", control->name);
		json_set_number(item, "input", control->input + 1);
		json_set_text(item, "kind", kind_names[control->kind]);
		json_set_flag(item, "available", control->available);
		json_set_flag(item, "tired", control->tired);
		json_set_flag(item, "on", control->on);
		set_figure(item, "value", control->value);
		json_set_text(item, "choice",
			      control->kind == CONTROL_CHOICE && control->choice >= 0 ?
				      control->labels[control->choice] :
				      NULL);
		set_figure(item, "effort", control->effort);
		set_figure(item, "press_line", control->press_line);
		set_figure(item, "release_line", control->release_line);
	}
}

static void add_problems(json_object *list, const struct problems *problems)
{
	for (int part = 0; part < PART_COUNT; part++) {
		json_object *item;

		if (!problem_exists(problems, part))
			continue;
		item = json_add_object(list, NULL);
		json_set_text(item, "part", part_names[part]);
		json_set_text(item, "message", problems->of[part].message);
	}
}

static const char *state_name(const struct pipeline_state *state,
			      const struct acquisition_state *stream)
{
	if (!stream->streaming)
		return stream->lent ? "lent" : "no-signal";
	return state->muted || state->has_input ? "working" : "no-input";
}

json_object *status_to_json(const struct pipeline *pipeline, const struct acquisition_state *stream,
			    const struct problems *problems, const struct call_log *calls,
			    bool can_undo)
{
	struct pipeline_state state = pipeline_state(pipeline);
	json_object *status = json_object_new_object(), *source, *channels, *controls;

	json_set_text(status, "version", VERSION);
	json_set_text(status, "state", state_name(&state, stream));
	json_set_text(status, "profile", pipeline->settings.general.profile);
	json_set_text(status, "mode", state.mode);
	json_set_text(status, "language", language_code(pipeline->settings.general.language));
	json_set_flag(status, "paused", state.paused);
	json_set_flag(status, "muted", state.muted);
	json_set_flag(status, "alarm", state.alarm != ALARM_NONE);
	json_set_text(status, "alarm_cause", alarm_cause_name(state.alarm));
	call_log_describe(calls, status);
	json_set_number(status, "electrodes_off_seconds",
			ceil(help_memory(pipeline->help).silence.excused_seconds));
	json_set_flag(status, "can_undo", can_undo);
	add_problems(json_add_array(status, "problems"), problems);

	source = json_add_object(status, "source");
	json_set_text(source, "location", pipeline->settings.source.location);
	json_set_number(source, "rate", pipeline->detectors ? pipeline->format.rate : 0);
	json_set_number(source, "frames", stream->frames);
	json_set_number(source, "lost", stream->lost);

	channels = json_add_array(status, "channels");
	controls = json_add_array(status, "controls");
	if (pipeline->detectors) {
		add_channels(channels, pipeline, stream->quality);
		add_controls(controls, detectors_controls(pipeline->detectors));
	}
	return status;
}

void status_hide_presses(json_object *status)
{
	json_add_array(status, "channels");
	json_add_array(status, "controls");
}
