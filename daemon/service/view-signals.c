// SPDX-License-Identifier: GPL-2.0-or-later
#include "service/view-signals.h"

#include "control/view.h"

/* The press line. From there up, each step of the meter goes out at once in both signals. */
#define EFFORT_LEVEL 0.5
/* Below it, this often: smooth enough to watch, and for a display that knows only ViewChanged. */
#define RESTING_METER_SECONDS 0.09
#define RESTING_VIEW_SECONDS 1.0

static bool is_due(const struct sent_marks *sent, struct meter_marks marks, double resting_seconds,
		   double now)
{
	if (marks.level == sent->marks.level && marks.release == sent->marks.release)
		return false;
	return MAX(marks.level, sent->marks.level) >= EFFORT_LEVEL ||
	       now >= sent->at + resting_seconds;
}

struct view_news view_signals_update(struct view_signals *signals, const struct view *whole,
				     double now)
{
	struct view room;
	const struct view *view = view_for_bus(whole, &room);
	struct meter_marks marks = view_meter_marks(view);
	bool with_marks = is_due(&signals->in_view, marks, RESTING_VIEW_SECONDS, now);
	struct view_news news = {};

	if (view_text_update(&signals->text, view, with_marks)) {
		signals->in_view = (struct sent_marks){ marks, now };
		news.view = signals->text.json;
	}
	/* A display takes the marks from whichever signal came last, so the two must not part. */
	if (is_due(&signals->in_meter, marks, news.view ? 0 : RESTING_METER_SECONDS, now)) {
		signals->in_meter = (struct sent_marks){ marks, now };
		news.meter = &signals->in_meter.marks;
	}
	return news;
}

void view_signals_send(struct bus *bus, struct view_news news)
{
	if (news.meter)
		bus_signal(bus, "MeterChanged", "dd", news.meter->level, news.meter->release);
	if (news.view)
		bus_signal(bus, "ViewChanged", "s", news.view);
}

void view_signals_clear(struct view_signals *signals)
{
	view_text_clear(&signals->text);
}
