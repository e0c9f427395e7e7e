// SPDX-License-Identifier: GPL-2.0-or-later
#include "output/output.h"

#include <math.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "base/log.h"
#include "base/text.h"
#include "output/keyboard.h"
#include "output/pointer.h"
#include "output/screen-waker.h"

#define GADGET_FOLDER "/run/bioinput-gadget"
#define CHECK_SECONDS 0.2
#define COMPLAINT_SECONDS 10
#define DRAIN_STEP_SECONDS 0.002
#define DRAIN_SECONDS 0.3
/* Enough for any one action, and after it for the release of everything that can be held. */
#define RESERVE                                                         \
	(KEYBOARD_REPORTS_MAX + POINTER_REPORTS_MAX + POINTER_BUTTONS + \
	 KEYBOARD_CHORDS_MAX * CHORD_KEYS_MAX)

struct output {
	struct backend *backend; /* NULL sends nothing */
	bool printing;
	bool local; /* the events go to this computer */
	const struct language *language;
	struct keyboard keyboard;
	struct pointer pointer;
	struct report axes;
	bool axes_changed;
	struct screen_waker waker;

	double now, checked_at; /* the caller's time */
	enum link link;
	struct action missed; /* the last movement that was dropped */
	const char *complaint;
	double complained_at;
	struct pacer pacer;
};

static int load_keymap(const struct output_settings *settings, struct keymap **ret,
		       struct error *error)
{
	struct layout layout = {};
	int r;

	if (settings->layout[0])
		TEXT_COPY(layout.name, settings->layout);
	else
		layout_read(SYSTEM_KEYBOARD_FILE, &layout);
	if (settings->variant[0])
		TEXT_COPY(layout.variant, settings->variant);
	r = keymap_new(&layout, ret, error);
	if (r == 0)
		return 0;
	if (settings->layout[0] || settings->variant[0])
		return fail_at(error, r, "Output.Layout");
	/* A desktop falls back in the same way, and the person must not lose the mouse over it. */
	log_warning("%s: %s Typing as \"us\" for now.", SYSTEM_KEYBOARD_FILE, error->message);
	return keymap_new(&(struct layout){ .name = "us" }, ret, error);
}

static bool wants_axes(const struct settings *settings)
{
	return settings->control.gamepad.x[0] || settings->control.gamepad.y[0];
}

int output_new(const struct settings *settings, FILE *print, struct output **ret,
	       struct error *error)
{
	_cleanup_(output_freep) struct output *output = new0(struct output, 1);
	int r = load_keymap(&settings->output, &output->keyboard.keymap, error);

	if (r < 0)
		return r;
	if (print)
		output->backend = print_new(print);
	else if (settings->output.device == OUTPUT_GADGET)
		output->backend = gadget_new(GADGET_FOLDER);
	else if (settings->output.device == OUTPUT_UINPUT)
		r = uinput_new(wants_axes(settings), &output->backend, error);
	if (r < 0)
		return r;

	/* With the gadget too, the boards may be on this computer's screen. */
	if (output->backend && !print)
		screen_waker_open(&output->waker);
	output->printing = print;
	output->local = settings->output.device == OUTPUT_UINPUT;
	output->language = settings->general.language;
	output->keyboard.pacer = output->pointer.pacer = &output->pacer;
	output->axes.type = REPORT_AXES;
	output->checked_at = -INFINITY;
	pacer_init(&output->pacer, output->backend, settings->output.key_time);
	*ret = TAKE_PTR(output);
	return 0;
}

bool output_settings_differ(const struct settings *a, const struct settings *b)
{
	return SETTINGS_DIFFER(a, b, output) || wants_axes(a) != wants_axes(b) ||
	       a->general.language != b->general.language;
}

static void complain(struct output *output, const char *english)
{
	output->complaint = translate(output->language, english);
	output->complained_at = output->now;
}

static void set_axis(struct output *output, unsigned int axis, double value)
{
	int *position = axis == 0 ? &output->axes.x : &output->axes.y;
	int wanted = (int)lround(clamp(value, -1, 1) * POSITION_MAX);

	if (axis >= ACTION_AXES || *position == wanted)
		return;
	*position = wanted;
	output->axes_changed = true;
}

static void release_all(struct output *output)
{
	keyboard_release_all(&output->keyboard);
	pointer_release_all(&output->pointer);
	for (unsigned int axis = 0; axis < ACTION_AXES; axis++)
		set_axis(output, axis, 0);
}

/* Frames arrive in bursts, so real devices are paced by the real clock. */
static double pacing_time(const struct output *output)
{
	return output->printing ? output->now : clock_seconds();
}

/* The next click must land where the person was shown that it would. */
static void catch_up_pointer(struct output *output)
{
	if (output->missed.type == ACTION_POINT)
		pointer_point(&output->pointer, output->missed.x, output->missed.y);
	output->missed = (struct action){};
}

static void check_link(struct output *output)
{
	output->checked_at = output->now;
	if (!output->backend->check)
		return;
	output->link = output->backend->check(output->backend, pacing_time(output));
	if (output->link == LINK_UP) {
		catch_up_pointer(output);
		return;
	}
	release_all(output);
	pacer_clear(&output->pacer);
	output->axes_changed = false;
}

static void send_due(struct output *output)
{
	double now;
	int r;

	if (!output->pacer.count && !output->axes_changed)
		return;
	now = pacing_time(output);
	/* Only the latest position of an axis matters, so it does not queue. */
	if (output->axes_changed)
		output->axes_changed =
			output->backend->send(output->backend, &output->axes, now) < 0;
	r = pacer_run(&output->pacer, now);
	if (r == 0)
		return;
	/* output_trouble() reports a lost link, for as long as it is lost. */
	if (r != -ENOLINK)
		complain(output, N_("The computer is not taking the mouse and keyboard's events."));
	release_all(output);
	pacer_release(&output->pacer);
	check_link(output);
}

void output_step(struct output *output, double now)
{
	output->now = now;
	if (!output->backend)
		return;
	if (fabs(now - output->checked_at) >= CHECK_SECONDS)
		check_link(output);
	send_due(output);
}

static bool has_room(struct output *output)
{
	if (pacer_room(&output->pacer) >= RESERVE)
		return true;
	complain(output, N_("That was too much to type at once, so the end is missing."));
	return false;
}

static void complain_of_layout(struct output *output)
{
	complain(output,
		 N_("The keyboard layout lacks that character. Check the Output.Layout setting."));
}

static void type_text(struct output *output, const char *text)
{
	int32_t character;

	while (has_room(output) && (character = utf8_next(&text)))
		if (character != '\r' && !keyboard_type(&output->keyboard, character))
			complain_of_layout(output);
}

static void queue_action(struct output *output, const struct action *action)
{
	switch (action->type) {
	case ACTION_BUTTON:
		if (!action->down || has_room(output))
			pointer_button(&output->pointer, action->code, action->down);
		break;
	case ACTION_KEY:
		if (!action->down)
			keyboard_release(&output->keyboard, action->code, action->modifiers);
		else if (has_room(output) &&
			 !keyboard_press(&output->keyboard, action->code, action->modifiers))
			complain_of_layout(output);
		break;
	case ACTION_TEXT:
		type_text(output, action->text);
		break;
	case ACTION_MOVE:
		if (has_room(output))
			pointer_move(&output->pointer, action->x, action->y);
		break;
	case ACTION_POINT:
		if (has_room(output))
			pointer_point(&output->pointer, action->x, action->y);
		break;
	case ACTION_SCROLL:
		if (has_room(output))
			pointer_scroll(&output->pointer, action->x, action->y);
		break;
	case ACTION_AXIS:
		set_axis(output, action->code, action->x);
		break;
	default:
		break;
	}
}

/* A press that cannot be sent is dropped: sent later, it could land on anything. */
static void drop_action(struct output *output, const struct action *action)
{
	bool is_press =
		action->type == ACTION_TEXT ||
		(action->down && (action->type == ACTION_BUTTON || action->type == ACTION_KEY));

	if (output->link == LINK_ASLEEP && is_press)
		output->backend->wake(output->backend);
	if (action->type == ACTION_POINT || action->type == ACTION_MOVE)
		output->missed = *action;
}

void output_perform(struct output *output, const struct action *action, double now)
{
	output_step(output, now);
	if (action->type == ACTION_WARNING)
		output->waker.wanted_at = clock_seconds();
	if (!output->backend || !isfinite(action->x + action->y))
		return;
	if (output->link != LINK_UP) {
		drop_action(output, action);
		return;
	}
	queue_action(output, action);
	send_due(output);
}

void output_keep_screen_awake(struct output *output, bool needed, double now)
{
	if (needed)
		output->waker.wanted_at = now;
	screen_waker_step(&output->waker, output->local ? &output->pacer : NULL, now);
}

const char *output_trouble(const struct output *output)
{
	switch (output->link) {
	case LINK_MISSING:
		return translate(output->language,
				 "The USB port is not set up. Run \"sudo systemctl enable --now "
				 "bioinput-gadget\".");
	case LINK_UNPLUGGED:
		return translate(output->language,
				 "No computer is on the USB cable. Check the cable.");
	case LINK_ASLEEP:
		return translate(output->language,
				 "The computer on the USB cable is asleep. Wake it.");
	default:
		return fabs(output->now - output->complained_at) < COMPLAINT_SECONDS ?
			       output->complaint :
			       NULL;
	}
}

/* A replay prints all that was asked for. A real device stops typing and only lets go. */
static void drain(struct output *output)
{
	struct timespec pause = timespec_from_seconds(DRAIN_STEP_SECONDS);
	double limit = output->printing ? INFINITY : output->now + DRAIN_SECONDS;

	release_all(output);
	if (!output->printing) {
		pacer_release(&output->pacer);
		/* However slowly it was asked to type, every release must fit in the time. */
		output->pacer.key_time = DRAIN_STEP_SECONDS;
	}
	send_due(output);
	while ((output->pacer.count || output->axes_changed) && output->now < limit) {
		if (!output->printing)
			nanosleep(&pause, NULL);
		output_step(output, output->now + DRAIN_STEP_SECONDS);
	}
}

void output_free(struct output *output)
{
	if (!output)
		return;
	if (output->backend) {
		drain(output);
		output->backend->free(output->backend);
	}
	screen_waker_close(&output->waker);
	keymap_free(output->keyboard.keymap);
	free(output);
}
