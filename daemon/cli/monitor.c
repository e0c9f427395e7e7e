// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>
#include <sys/ioctl.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "base/text.h"
#include "cli/command.h"
#include "cli/live.h"
#include "signal/biquad.h"

#define BAR_WIDTH 30
#define BAR_DECADES 3.5 /* from 1 uV */
#define EFFORT_DECADES 2 /* from the resting level */
#define LOW_HZ 5 /* the high-pass that removes offset and drift */

struct meter {
	struct cascade_state state;
	double energy;
	bool lead_off;
};

struct monitor {
	struct live live;
	bool terminal;
	struct cascade filter;
	bool filter_ready;
	size_t frames; /* since the last drawing */
	struct meter meters[MAX_CHANNELS];
	bool was_on[MAX_CONTROLS]; /* since the last drawing, so that short presses show */
	unsigned int lines, most_lines;
};

static void add_frame(struct monitor *monitor, const struct frame *frame)
{
	const struct stream_format *format = tap_format(monitor->live.tap);
	const struct controls *controls = tap_controls(monitor->live.tap);

	if (!monitor->filter_ready) {
		monitor->filter = (struct cascade){ 0 };
		cascade_add_high_pass(&monitor->filter, format->rate, MIN(LOW_HZ, format->rate / 4),
				      2);
	}
	for (size_t i = 0; i < format->channel_count; i++) {
		struct meter *meter = &monitor->meters[i];

		if (!monitor->filter_ready || frame->lost)
			cascade_settle(&monitor->filter, &meter->state, frame->values[i]);
		meter->energy +=
			pow(cascade_step(&monitor->filter, &meter->state, frame->values[i]), 2);
		meter->lead_off = frame->lead_off[i];
	}
	for (size_t i = 0; i < controls->count; i++)
		monitor->was_on[i] |= controls->items[i].on;
	monitor->filter_ready = true;
	monitor->frames++;
}

static int bar_position(double value, double decades)
{
	return value > 1 ? MIN(log10(value) / decades, 1) * (BAR_WIDTH - 1) : 0;
}

/* The scale is logarithmic. A @line above 1 is drawn across the bar. */
static const char *draw_bar(char bar[BAR_WIDTH + 1], double value, double line, double decades)
{
	memset(bar, ' ', BAR_WIDTH);
	memset(bar, '#', bar_position(value, decades) + (value > 0));
	if (line > 1)
		bar[bar_position(line, decades)] = '|';
	bar[BAR_WIDTH] = '\0';
	return bar;
}

static void put_line(struct monitor *monitor, const char *name, const char *bar, const char *words)
{
	/* Lines that scrolled off the terminal could not be redrawn in place. */
	if (monitor->lines == monitor->most_lines)
		return;
	printf("%-14.14s [%s] %.31s%s\n", name, bar, words, monitor->terminal ? "\033[K" : "");
	monitor->lines++;
}

static void draw_channel(struct monitor *monitor, size_t channel)
{
	const struct channel_format *format = &tap_format(monitor->live.tap)->channels[channel];
	struct meter *meter = &monitor->meters[channel];
	bool known = monitor->frames && !meter->lead_off;
	double rms = known ? sqrt(meter->energy / monitor->frames) : 0;
	char bar[BAR_WIDTH + 1], words[48] = "";

	if (known)
		TEXT_APPEND(words, "%7.1f %s RMS", rms, format->unit);
	else
		TEXT_COPY(words, monitor->frames ? "LEAD OFF" : "NO SIGNAL");
	put_line(monitor, format->label, draw_bar(bar, rms, 0, BAR_DECADES), words);
	meter->energy = 0;
}

static void draw_control(struct monitor *monitor, size_t position)
{
	const struct control *control = &tap_controls(monitor->live.tap)->items[position];
	bool ready = monitor->frames && control->available;
	char bar[BAR_WIDTH + 1], words[128] = "";

	if (!ready)
		TEXT_COPY(words, "not ready");
	else if (control->kind == CONTROL_SWITCH)
		TEXT_APPEND(words, "%7.1f x rest  %s", control->effort,
			    monitor->was_on[position] ? "PRESSED" : "released");
	else if (control->kind == CONTROL_AXIS)
		TEXT_APPEND(words, "%+7.2f", control->value);
	else
		TEXT_COPY(words, control->choice < 0 ? "none" : control->labels[control->choice]);
	if (ready && control->tired)
		TEXT_APPEND(words, ", tired");
	put_line(monitor, control->name,
		 draw_bar(bar, ready ? control->effort : 0, control->press_line, EFFORT_DECADES),
		 words);
	monitor->was_on[position] = false;
}

static void draw(struct monitor *monitor)
{
	struct winsize size;

	if (monitor->lines)
		printf(monitor->terminal ? "\033[%uF" : "\n", monitor->lines);
	monitor->lines = 0;
	monitor->most_lines = ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_row > 1 ?
				      size.ws_row - 1 :
				      -1;
	for (size_t i = 0; i < tap_controls(monitor->live.tap)->count; i++)
		draw_control(monitor, i);
	for (size_t i = 0; i < tap_format(monitor->live.tap)->channel_count; i++)
		draw_channel(monitor, i);
	if (monitor->terminal)
		fputs("\033[J", stdout);
	fflush(stdout);
	monitor->frames = 0;
}

static int watch(struct monitor *monitor, double seconds, struct error *error)
{
	double interval = MIN(monitor->terminal ? 0.1 : 1, seconds ?: INFINITY);
	double due = clock_seconds() + interval,
	       end = seconds ? clock_seconds() + seconds : INFINITY;

	while (!monitor->live.stop && !ferror(stdout)) {
		struct frame frame;
		int r;

		while ((r = tap_read(monitor->live.tap, &frame, error)) > 0)
			add_frame(monitor, &frame);
		if (r < 0 && !live_reopen(&monitor->live))
			return monitor->live.stop ? 0 : r;
		monitor->filter_ready &= r == 0;
		if (clock_seconds() >= due) {
			draw(monitor);
			due = clock_seconds() + interval;
			if (due > end + interval / 2)
				break;
		}
		live_wait(&monitor->live, -1, 0.05);
	}
	return 0;
}

static int run(const struct command *command, int argc, char **argv, struct error *error)
{
	_cleanup_(freep) struct monitor *monitor = new0(struct monitor, 1);
	double seconds = 0;
	const struct command_option options[] = {
		{ "seconds", "S", "Stop after this long", .number = &seconds },
		{},
	};
	int r;

	command_parse(command, options, argc, argv);
	if (seconds < 0)
		command_usage_error(command, "--seconds cannot be negative");
	monitor->terminal = isatty(STDOUT_FILENO);
	r = live_open(&monitor->live, error);
	if (r >= 0)
		r = watch(monitor, seconds, error);
	live_close(&monitor->live);
	return r;
}

DEFINE_COMMAND(.name = "monitor", .run = run,
	       .summary = "Show the running daemon's levels and controls, live",
	       .description = "A control's bar is its effort, and | is where it presses. A "
			      "channel's bar is its\n"
			      "level above 5 Hz, from 1 uV to 3 mV. Ctrl-C stops it.",
	       .example = "bioinput monitor --seconds 30");
