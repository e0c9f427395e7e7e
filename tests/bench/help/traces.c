// SPDX-License-Identifier: GPL-2.0-or-later
#include "bench/help/traces.h"

#include <glob.h>

#include "base/alloc.h"
#include "base/text.h"
#include "bench/help/recorded-body.h"
#include "config/settings.h"
#include "detect/detectors.h"
#include "help/pace.h"
#include "recording/recording.h"

#define GROWTH 4096

struct tracer {
	struct traces *traces;
	struct trace next; /* but for its powers */
	enum activity_kind body;
	struct random random;

	struct detectors *detectors;
	double rate, now;
};

static int begin_trace(struct tracer *tracer, const struct stream_format *format,
		       struct error *error)
{
	struct traces *traces = tracer->traces;
	struct settings settings;

	traces->items = xreallocarray(traces->items, traces->count + 1, sizeof(*traces->items));
	traces->items[traces->count++] = tracer->next;
	tracer->rate = format->rate;
	tracer->now = 0;
	settings_init(&settings);
	TEXT_COPY(settings.inputs[0].detector, tracer->body == ACTIVITY_EYES ? "alpha" : "emg");
	detectors_free(TAKE_PTR(tracer->detectors));
	return detectors_new(settings.inputs, NULL, format, &tracer->detectors, error);
}

static void take_frame(void *context, const struct frame *frame)
{
	struct tracer *tracer = context;
	struct trace *trace = &tracer->traces->items[tracer->traces->count - 1];

	detectors_process(tracer->detectors, frame);
	tracer->now += (1.0 + frame->lost) / tracer->rate;
	while (trace->count + 1 <= tracer->now / PACE_TICK_SECONDS) {
		if (trace->count % GROWTH == 0)
			trace->powers =
				xreallocarray(trace->powers, trace->count + GROWTH, sizeof(float));
		trace->powers[trace->count++] =
			detectors_activities(tracer->detectors)->items[0].power;
	}
}

static int trace_as_recorded(struct tracer *tracer, const char *path, struct error *error)
{
	_cleanup_(recording_closep) struct recording *recording = NULL;
	struct frame frame;
	int r = recording_open(path, NULL, &recording, error);

	if (r >= 0)
		r = begin_trace(tracer, recording_format(recording), error);
	while (r >= 0 && (r = recording_read(recording, &frame, error)) > 0)
		take_frame(tracer, &frame);
	return r;
}

static int trace_scripts(struct tracer *tracer, const char *path, struct error *error)
{
	_cleanup_(recorded_body_clear) struct recorded_body body = {};
	struct trace *next = &tracer->next;
	int count = next->set->tries * (next->set->use == USE_CALLS ? 2 * CALL_KINDS : 1);
	int r = recorded_body_load(path, tracer->body, &body, error);

	for (int i = 0; r >= 0 && i < count; i++) {
		struct script script = {};

		next->steady = i % 2;
		next->kind = i / 2 % CALL_KINDS;
		if (next->set->use == USE_CALLS)
			script_add_call(&script, next->kind, tracer->body, &tracer->random);
		else if (next->set->use == USE_MORSE)
			script_add_morse(&script, tracer->body, i % 3 == 2, &tracer->random);
		else
			script_add_unanswered_holds(&script, tracer->body, &tracer->random);
		next->call_from = script.call_from;
		r = begin_trace(tracer, &body.format, error);
		if (r >= 0)
			recorded_body_follow(&body, &script, next->steady, &tracer->random,
					     (struct frame_sink){ take_frame, tracer });
	}
	return r;
}

/* The first number in a file's name is its person's. */
static long person_of(const char *path)
{
	const char *name = strrchr(path, '/');

	return strtol(name + strcspn(name, "0123456789"), NULL, 10);
}

int traces_add(struct traces *traces, const char *root, const struct trace_set *set,
	       enum activity_kind body, struct error *error)
{
	struct tracer tracer = { .traces = traces, .next.set = set, .body = body, .random = { 1 } };
	_cleanup_(freep) char *pattern = xasprintf("%s/%s/*.edf", root, set->folder);
	_cleanup_(globfree) glob_t paths = {};
	int r = 0;

	if (glob(pattern, 0, NULL, &paths) != 0)
		return fail(error, ENOENT, "there are no recordings %s.", pattern);
	for (size_t i = 0; r >= 0 && i < paths.gl_pathc; i++) {
		const char *path = paths.gl_pathv[i];

		tracer.next.person += i > 0 && person_of(path) != person_of(paths.gl_pathv[i - 1]);
		r = set->use == USE_AS_RECORDED ? trace_as_recorded(&tracer, path, error) :
						  trace_scripts(&tracer, path, error);
	}
	detectors_free(tracer.detectors);
	return r;
}

void traces_clear(struct traces *traces)
{
	for (size_t i = 0; i < traces->count; i++)
		free(traces->items[i].powers);
	free(traces->items);
}
