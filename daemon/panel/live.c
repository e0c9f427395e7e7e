// SPDX-License-Identifier: GPL-2.0-or-later
#include "panel/live.h"

#include "base/alloc.h"
#include "panel/signal-plot.h"
#include "panel/tap-wait.h"

#define EVENT_SECONDS 0.1
#define SILENT_EVENTS 10
#define SPECTRUM_WINDOWS 4

struct live {
	struct event_stream stream;
	struct tap *tap;
	unsigned int silent_events;
	double seconds;

	struct signal_plot *plot; /* for traces */
	bool described;

	/* For effort: counted frame by frame, since a press may fit between two events. */
	bool was_active[MAX_CONTROLS];
	unsigned int presses[MAX_CONTROLS];
};

static void free_live(struct event_stream *stream)
{
	struct live *live = container_of(stream, struct live, stream);

	signal_plot_free(live->plot);
	tap_close(live->tap);
	free(live);
}

static void count_presses(struct live *live, const struct frame *frame)
{
	const struct controls *controls = tap_controls(live->tap);

	for (size_t i = 0; i < controls->count; i++) {
		const struct control *control = &controls->items[i];
		bool active = control->kind == CONTROL_CHOICE ? control->choice >= 0 : control->on;

		live->presses[i] += active && !live->was_active[i] && frame->index > 0;
		live->was_active[i] = active;
	}
}

/* Takes in one event's worth of frames. Returns 0 if none came. */
static int gather(struct live *live, struct error *error)
{
	double deadline = clock_seconds() + EVENT_SECONDS;
	struct frame frame;
	int r;

	live->silent_events++;
	while ((r = tap_read_until(live->tap, deadline, &frame, error)) > 0) {
		if (live->plot)
			signal_plot_add(live->plot, &frame);
		else
			count_presses(live, &frame);
		live->seconds = frame.index / tap_format(live->tap)->rate;
		live->silent_events = 0;
	}
	return r < 0 ? r : live->silent_events == 0;
}

/* A picture that has merely stopped would look like a person at rest. */
static int report_silence(const struct live *live, json_object *event)
{
	json_set_flag(event, "silent", true);
	return live->silent_events >= SILENT_EVENTS;
}

static int next_traces(struct event_stream *stream, json_object *event, struct error *error)
{
	struct live *live = container_of(stream, struct live, stream);
	int r = gather(live, error);

	if (r <= 0)
		return r ?: report_silence(live, event);
	if (!live->described)
		signal_plot_describe(live->plot, event);
	live->described = true;
	signal_plot_take_points(live->plot, event);
	signal_plot_take_spectrum(live->plot, SPECTRUM_WINDOWS, event);
	return 1;
}

static void describe_control(const struct control *control, json_object *to)
{
	bool chosen = control->kind == CONTROL_CHOICE && control->choice >= 0;

	json_set_text(to, "name", control->name);
	json_set_number(to, "input", control->input + 1);
	json_set_flag(to, "available", control->available);
	json_set_flag(to, "on", control->on || chosen);
	json_set_text(to, "choice", chosen ? control->labels[control->choice] : NULL);
	json_set_number(to, "value", control->kind == CONTROL_AXIS ? control->value : NAN);
	json_set_number(to, "effort", control->effort);
	json_set_number(to, "press_line", control->press_line);
	json_set_number(to, "release_line", control->release_line);
}

static int next_effort(struct event_stream *stream, json_object *event, struct error *error)
{
	struct live *live = container_of(stream, struct live, stream);
	const struct controls *controls = tap_controls(live->tap);
	json_object *list;
	int r = gather(live, error);

	if (r <= 0)
		return r ?: report_silence(live, event);
	json_set_number(event, "seconds", live->seconds);
	list = json_add_array(event, "controls");
	for (size_t i = 0; i < controls->count; i++) {
		json_object *item = json_add_object(list, NULL);

		describe_control(&controls->items[i], item);
		json_set_number(item, "new_presses", live->presses[i]);
		live->presses[i] = 0;
	}
	return 1;
}

static int start(const struct request *request, bool traces, struct response *response,
		 struct error *error)
{
	struct live *live = new0(struct live, 1);
	int r = tap_open(request->bus, &live->tap, error);

	live->stream = (struct event_stream){ traces ? next_traces : next_effort, free_live };
	if (r >= 0 && traces)
		r = signal_plot_new(request, tap_format(live->tap), 0, &live->plot, error);
	if (r < 0)
		free_live(&live->stream);
	else
		response->events = &live->stream;
	return r;
}

int live_traces(const struct request *request, struct response *response, struct error *error)
{
	return start(request, true, response, error);
}

int live_effort(const struct request *request, struct response *response, struct error *error)
{
	return start(request, false, response, error);
}
