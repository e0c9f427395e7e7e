// SPDX-License-Identifier: GPL-2.0-or-later
#include "control/controller.h"

#include <math.h>

#include "base/alloc.h"
#include "base/text.h"
#include "control/menu-gesture.h"

/* Presses are acted on at once. Whatever runs by the clock is looked at this often. */
#define TICK_SECONDS 0.01
/* After a gap in the stream, the pointer does not leap to catch up. */
#define LONGEST_TICK 0.1
#define AXIS_STEPS 256

struct controller {
	struct session session;
	struct settings settings; /* as last given */
	const struct mode *mode; /* running */
	void *state;
	struct menu_gesture menu_gesture;
	struct bindings bindings; /* as last attached; the session has none while muted or hushed */
	bool hushed;
	bool started;
	double last_tick;
	double axes[ACTION_AXES];
	struct view view;
};

/* Modes ask for a change and return, so that none has its state wiped while it runs. */
static void change_mode(struct controller *controller)
{
	struct session *session = &controller->session;

	if (!session->next)
		return;
	shortcut_press(session, &session->shortcuts[MAIN_SWITCH], PRESS_CANCEL);
	memset(session->seen, 0, sizeof(session->seen));
	controller->mode = TAKE_PTR(session->next);
	session->doings.in_menu = controller->mode == &menu_mode;
	memset(controller->state, 0, controller->mode->state_size);
	if (controller->mode->enter)
		controller->mode->enter(session, controller->state);
	session->disturbed = false;
}

int controller_new(const struct settings *settings, struct content *content,
		   struct action_sink sink, struct controller **ret, struct error *error)
{
	_cleanup_(freep) struct controller *controller = new0(struct controller, 1);
	struct session *session = &controller->session;
	int r;

	controller->settings = *settings;
	session->settings = settings->control;
	session->language = settings->general.language;
	session->content = content;
	session->sink = sink;
	session->inputs.settings = &session->settings;
	session->held_keys.sink = sink;
	cursor_init(&session->cursor, sink, &session->settings.pointer);
	session->writer = (struct writer){
		.held_keys = &session->held_keys,
		.predictor = content->predictor,
		.settings = &session->settings.typing,
		.sending = session->settings.typing.send,
	};

	r = mode_list_read(&session->settings, &session->offered, error);
	if (r >= 0)
		r = shortcuts_parse(&session->settings, session->shortcuts, error);
	if (r < 0)
		return r;
	controller->state = xcalloc(1, mode_largest_state());
	session->chosen = session->next = session->offered.modes[0];
	change_mode(controller);
	*ret = TAKE_PTR(controller);
	return 0;
}

static void send_axes(struct controller *controller, bool live)
{
	struct session *session = &controller->session;

	for (size_t i = 0; i < ACTION_AXES; i++) {
		double value = live ? binding_value(&session->inputs.bindings.axes[i]) : 0;

		value = round(value * AXIS_STEPS) / AXIS_STEPS;
		if (value != controller->axes[i])
			EMIT(session->sink, ACTION_AXIS, i, .x = value);
		controller->axes[i] = value;
	}
}

void controller_free(struct controller *controller)
{
	if (!controller)
		return;
	held_keys_release(&controller->session.held_keys, true);
	send_axes(controller, false);
	free(controller->state);
	free(controller);
}

/* Text settings name modes, controls, actions and files, which are looked up only at the start. */
static bool texts_differ(const struct settings *a, const struct settings *b)
{
	char first[SETTING_VALUE_SIZE], second[SETTING_VALUE_SIZE];

	for (struct setting_place place = {}; setting_next(&place);) {
		if (place.setting->type != SETTING_TEXT ||
		    place.section->offset - offsetof(struct settings, control) >=
			    sizeof(a->control))
			continue;
		setting_format(&place, a, first);
		setting_format(&place, b, second);
		if (!streq(first, second))
			return true;
	}
	return false;
}

bool controller_tune(struct controller *controller, const struct settings *settings)
{
	const struct settings *old = &controller->settings;
	struct session *session = &controller->session;
	double speed = session->settings.use.speed;

	if (texts_differ(old, settings) || SETTINGS_DIFFER(old, settings, general.language) ||
	    SETTINGS_DIFFER(old, settings, control.typing.predict))
		return false;

	session->settings = settings->control;
	/* Keep the speed and sending that the person chose, unless those settings changed. */
	if (!SETTINGS_DIFFER(old, settings, control.use.speed))
		session->settings.use.speed = speed;
	if (SETTINGS_DIFFER(old, settings, control.typing.send))
		session->writer.sending = settings->control.typing.send;
	controller->settings = *settings;
	return true;
}

void controller_bookmark(const struct controller *controller, struct bookmark *bookmark)
{
	const struct session *session = &controller->session;

	TEXT_COPY(bookmark->profile, controller->settings.general.profile);
	TEXT_COPY(bookmark->first_mode, session->offered.modes[0]->name);
	bookmark->send = session->settings.typing.send;
	TEXT_COPY(bookmark->mode, session->chosen->name);
	TEXT_COPY(bookmark->previous_mode, session->previous ? session->previous->name : "");
	bookmark->sending = session->writer.sending;
	writer_bookmark(&session->writer, &bookmark->writer);
}

/* NULL if the settings no longer allow it. */
static const struct mode *bookmarked_mode(const struct session *session,
					  const char name[MODE_NAME_SIZE])
{
	const struct mode *mode;
	struct error ignored;

	if (!memchr(name, '\0', MODE_NAME_SIZE) ||
	    mode_find_usable(&session->settings, name, &mode, &ignored) < 0)
		return NULL;
	return mode;
}

void controller_restore(struct controller *controller, const struct bookmark *bookmark)
{
	struct session *session = &controller->session;
	bool same_profile = strncmp(bookmark->profile, controller->settings.general.profile,
				    sizeof(bookmark->profile)) == 0;

	if (same_profile &&
	    bookmarked_mode(session, bookmark->first_mode) == session->offered.modes[0]) {
		session->chosen = bookmarked_mode(session, bookmark->mode) ?: session->chosen;
		session->previous = bookmarked_mode(session, bookmark->previous_mode);
	}
	if (same_profile && bookmark->send == session->settings.typing.send)
		session->writer.sending = bookmark->sending;
	writer_restore(&session->writer, &bookmark->writer);
	session_return(session);
	change_mode(controller);
}

static void route(struct controller *controller, const struct press *press)
{
	struct session *session = &controller->session;
	size_t index = press->index;

	if (index != MAIN_SWITCH && switch_has_actions(&session->settings.switches[index])) {
		shortcut_press(session, &session->shortcuts[index], press->edge);
	} else if (press->edge == PRESS_DOWN ?
			   index == MAIN_SWITCH || inputs_has_spare(&session->inputs, index) :
			   session->seen[index]) {
		session->seen[index] = press->edge == PRESS_DOWN;
		controller->mode->press(session, controller->state, press);
	}
}

static void handle(struct controller *controller, struct press press)
{
	struct session *session = &controller->session;
	bool resting = controller->mode == &rest_mode, leaving = false;

	if (press.edge == PRESS_CANCEL)
		session_release(session);
	if (press.index == MAIN_SWITCH) {
		leaving = menu_gesture_press(&controller->menu_gesture, session, &press);
		if (leaving ||
		    (press.edge == PRESS_UP && menu_gesture_claims(session, press.seconds)))
			press.edge = PRESS_CANCEL;
	}
	route(controller, &press);
	if (leaving)
		session->next = &menu_mode;
	if (press.edge == PRESS_DOWN && session->settings.use.beep && !resting)
		emit_tone(session->sink, TONE_PRESS);
	change_mode(controller);
}

static void poll_switches(struct controller *controller)
{
	struct session *session = &controller->session;

	for (size_t i = 0; i < MAX_SWITCHES; i++) {
		struct press press;

		if (!inputs_need_poll(&session->inputs, i))
			continue;
		press = inputs_poll(&session->inputs, i, session->now);
		if (press.edge)
			handle(controller, press);
	}
}

static void apply_bindings(struct controller *controller)
{
	static const struct bindings none;
	struct session *session = &controller->session;

	inputs_attach(&session->inputs,
		      session->doings.muted || controller->hushed ? &none : &controller->bindings);
	poll_switches(controller);
	if (!inputs_main(&session->inputs)->control) {
		session_release(session);
		send_axes(controller, false);
	}
}

int controller_attach(struct controller *controller, const struct controls *controls,
		      struct error *error)
{
	const struct control_settings *settings = &controller->session.settings;
	struct bindings bindings = {};
	int r = controls ? bindings_find(settings, controls, &bindings, error) : 0;

	if (r < 0)
		return r;
	controller->bindings = bindings;
	apply_bindings(controller);
	return 0;
}

static const char *help_call_hint(const struct session *session)
{
	return translate(session->language, "To call for help, keep pressing quickly.");
}

void controller_set_muted(struct controller *controller, bool muted)
{
	if (muted == controller->session.doings.muted)
		return;
	controller->session.doings.muted = muted;
	apply_bindings(controller);
	if (muted)
		session_notify(&controller->session, help_call_hint(&controller->session));
}

void controller_set_hushed(struct controller *controller, bool hushed)
{
	if (hushed == controller->hushed)
		return;
	controller->hushed = hushed;
	apply_bindings(controller);
	/* The call's presses may have opened a menu, or begun a Morse letter. */
	session_return(&controller->session);
	change_mode(controller);
}

static bool can_move(const struct session *session)
{
	const struct binding *directions = session->inputs.bindings.directions;

	return binding_available(&directions[DIRECTION_LEFT]) ||
	       binding_available(&directions[DIRECTION_RIGHT]);
}

static void watch_inputs(struct session *session)
{
	const char *news = inputs_watch(&session->inputs, session->language, session->now);
	enum input_health health = session->inputs.health;

	if (!news)
		return;
	session_notify(session, news);
	if (health == HEALTH_GOOD || health == HEALTH_TIRED)
		return;
	if (health != HEALTH_TIRED_FALLBACK)
		session_release(session);
	/* Only one switch can be counted on, so go to the mode that points with one. */
	if (session->chosen->needs_directions &&
	    (inputs_on_fallback(&session->inputs) || (health != HEALTH_LOST && !can_move(session))))
		session_choose(session, &pointer_mode);
}

static void tick(struct controller *controller, double elapsed)
{
	struct session *session = &controller->session;

	watch_inputs(session);
	change_mode(controller);
	menu_gesture_step(&controller->menu_gesture, session);
	for (size_t i = 0; i < MAX_SWITCHES; i++)
		shortcut_step(session, &session->shortcuts[i]);
	change_mode(controller);
	if (session->disturbed && controller->mode->refresh)
		controller->mode->refresh(session, controller->state);
	session->disturbed = false;
	if (controller->mode->step)
		controller->mode->step(session, controller->state, elapsed);
	change_mode(controller);
	held_keys_step(&session->held_keys, session->now);
	cursor_step(&session->cursor, session->now);
	send_axes(controller, controller->mode == session->chosen);
}

void controller_step(struct controller *controller, double now)
{
	struct session *session = &controller->session;

	session->now = now;
	if (!controller->started) {
		/* The stream may have begun earlier, so the first frame's time need not be 0. */
		controller->started = true;
		controller->last_tick = now;
		session->notice_until += now;
		session->next = controller->mode;
		change_mode(controller);
	}
	poll_switches(controller);
	if (now - controller->last_tick < TICK_SECONDS * 0.99)
		return;
	tick(controller, MIN(now - controller->last_tick, LONGEST_TICK));
	controller->last_tick = now;
}

void controller_set_paused(struct controller *controller, bool paused)
{
	if (paused == controller->session.resting)
		return;
	session_set_resting(&controller->session, paused);
	change_mode(controller);
}

int controller_set_mode(struct controller *controller, const char *name, struct error *error)
{
	const struct mode *mode;
	int r = mode_find_usable(&controller->session.settings, name, &mode, error);

	if (r < 0)
		return r;
	session_choose(&controller->session, mode);
	change_mode(controller);
	return 0;
}

void controller_words_changed(struct controller *controller)
{
	controller->session.disturbed = true;
}

void controller_notify(struct controller *controller, const char *text)
{
	session_notify(&controller->session, text);
}

bool controller_is_paused(const struct controller *controller)
{
	return controller->session.resting;
}

bool controller_hides_text(const struct controller *controller)
{
	return controller->session.writer.hidden;
}

const struct bindings *controller_bindings(const struct controller *controller)
{
	return &controller->bindings;
}

const struct doings *controller_doings(const struct controller *controller)
{
	return &controller->session.doings;
}

const char *controller_mode(const struct controller *controller)
{
	return controller->session.chosen->name;
}

const char *controller_running_mode(const struct controller *controller)
{
	return controller->mode->name;
}

const char *controller_input_health(const struct controller *controller)
{
	static const char *const names[] = {
		[HEALTH_STARTING] = "starting",
		[HEALTH_GOOD] = "good",
		[HEALTH_TIRED] = "tired",
		[HEALTH_PARTLY_LOST] = "partly lost",
		[HEALTH_TIRED_FALLBACK] = "tired, on the fallback",
		[HEALTH_FALLBACK] = "on the fallback",
		[HEALTH_LOST] = "lost",
	};

	return names[controller->session.inputs.health];
}

/* Rest is at 0 and the press line at 0.5. Effort spans decades, so the scale is logarithmic. */
static double meter_place(const struct control *control, double effort)
{
	return effort > 1 ? MIN(0.5 * log(effort) / log(control->press_line), 1) : 0;
}

static void show_meter(const struct inputs *inputs, struct view *view)
{
	const struct binding *binding = inputs_main(inputs);
	const struct control *control = binding->control;

	if (!control)
		return;
	view->meter.shown = true;
	view->meter.available = control->available;
	view->meter.on = inputs->pressed[MAIN_SWITCH];
	view->meter.fallback = inputs_on_fallback(inputs);
	view->meter.level = MAX(binding_value(binding), 0);
	view->meter.release = 0.5;
	if (control->kind == CONTROL_SWITCH && control->available && control->press_line > 1) {
		view->meter.level = meter_place(control, control->effort);
		view->meter.release = meter_place(control, control->release_line);
	}
}

struct view *controller_view(struct controller *controller)
{
	const struct session *session = &controller->session;
	const struct mode *mode = controller->mode;
	struct view *view = &controller->view;
	struct place target = cursor_share(&session->cursor);

	*view = (struct view){
		.language = session->language,
		.mode = mode->name,
		.title = translate(session->language, mode->title),
		.resting = mode == &rest_mode,
		.notice = *session->notice && session->now < session->notice_until ?
				  session->notice :
				  NULL,
		.target = { session->cursor.placed, held_keys_dragging(&session->held_keys),
			    target.x, target.y },
	};
	show_meter(&session->inputs, view);
	if (mode->show)
		mode->show(session, controller->state, view);
	menu_gesture_show(session, view);
	if (session->doings.muted)
		view->hint = help_call_hint(session);
	return view;
}
