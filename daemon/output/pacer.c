// SPDX-License-Identifier: GPL-2.0-or-later
#include "output/pacer.h"

#include <math.h>

/* libinput takes a button that changes twice within 25 ms for a bouncing contact. */
#define BUTTON_SECONDS 0.04
/*
 * The desktop reads each device in turn, so reports from two devices keep their order only if
 * they are apart. An application also needs a moment to see where the pointer is.
 */
#define CHANGE_SECONDS 0.02

static struct report *report_at(struct pacer *pacer, size_t index)
{
	return &pacer->queue[(pacer->first + index) % PACER_CAPACITY];
}

void pacer_init(struct pacer *pacer, struct backend *backend, double key_time)
{
	pacer->backend = backend;
	pacer->key_time = key_time;
	for (size_t i = 0; i < ARRAY_SIZE(pacer->sent_at); i++)
		pacer->sent_at[i] = -INFINITY;
}

size_t pacer_room(const struct pacer *pacer)
{
	return PACER_CAPACITY - pacer->count;
}

/* Where @code stands among those that are down, or their count. */
static size_t find_down(const struct pacer *pacer, int code)
{
	size_t at = 0;

	while (at < pacer->down_count && pacer->down[at] != code)
		at++;
	return at;
}

static void note_change(struct pacer *pacer, int code, bool down)
{
	size_t at = find_down(pacer, code);

	if (down && at == pacer->down_count)
		pacer->down[pacer->down_count++] = code;
	else if (!down && at < pacer->down_count)
		memmove(pacer->down + at, pacer->down + at + 1,
			(--pacer->down_count - at) * sizeof(*pacer->down));
}

static bool join(struct report *last, struct report report)
{
	if (last->type != report.type || report.type == REPORT_KEY || report.type == REPORT_BUTTON)
		return false;
	if (report.type == REPORT_POINT) {
		if (points_are_apart(last, &report))
			return false;
		*last = report;
		return true;
	}
	if (abs(last->x + report.x) > MOTION_MAX || abs(last->y + report.y) > MOTION_MAX)
		return false;
	last->x += report.x;
	last->y += report.y;
	return true;
}

void pacer_add(struct pacer *pacer, struct report report)
{
	if (pacer->count && join(report_at(pacer, pacer->count - 1), report))
		return;
	*report_at(pacer, pacer->count++) = report;
}

/* How long a report of type @next waits after one of type @last. */
static double gap(const struct pacer *pacer, enum report_type last, enum report_type next)
{
	bool dragging = find_down(pacer, BTN_LEFT) < pacer->down_count;

	if (last == REPORT_KEY && next == REPORT_KEY)
		return pacer->key_time;
	if (last == REPORT_BUTTON && next == REPORT_BUTTON)
		return BUTTON_SECONDS;
	if (last == REPORT_POINT || next == REPORT_POINT)
		return last == next && !dragging ? 0 : CHANGE_SECONDS;
	/* Steering while a key is tapped must not wait, but Ctrl and a click must not swap. */
	if (last == REPORT_MOVE || next == REPORT_MOVE)
		return 0;
	return last == REPORT_KEY || next == REPORT_KEY ? CHANGE_SECONDS : 0;
}

static bool is_due(const struct pacer *pacer, enum report_type type, double now)
{
	for (enum report_type last = 0; last < ARRAY_SIZE(pacer->sent_at); last++)
		if (fabs(now - pacer->sent_at[last]) + 1e-9 < gap(pacer, last, type))
			return false;
	return true;
}

int pacer_run(struct pacer *pacer, double now)
{
	while (pacer->count && is_due(pacer, report_at(pacer, 0)->type, now)) {
		const struct report *report = report_at(pacer, 0);
		int r = pacer->backend->send(pacer->backend, report, now);

		if (r < 0)
			return r == -EAGAIN ? 0 : r;
		if (report->type == REPORT_KEY || report->type == REPORT_BUTTON)
			note_change(pacer, report->x, report->y);
		pacer->sent_at[report->type] = now;
		/* Starting again from 0 leaves most of the queue's pages untouched. */
		pacer->first = --pacer->count ? (pacer->first + 1) % PACER_CAPACITY : 0;
	}
	return 0;
}

void pacer_clear(struct pacer *pacer)
{
	pacer->first = pacer->count = pacer->down_count = 0;
}

void pacer_release(struct pacer *pacer)
{
	pacer->first = pacer->count = 0;
	/* A key that outlasted its modifier would repeat as another. */
	for (size_t i = pacer->down_count; i-- > 0;) {
		int code = pacer->down[i];

		pacer_add(pacer,
			  (struct report){ code < BTN_MISC ? REPORT_KEY : REPORT_BUTTON, code, 0 });
	}
}
