// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A simulated person who points. What moves steadily is stopped by anticipation, so the effort
 * starts early or late by the jitter, and not after a reaction.
 */

#include "base/text.h"
#include "bench/modes/bench.h"

#define PATIENCE_SECONDS 1800
#define FULL_EFFORT_PIXELS 300
#define LEAST_EFFORT 0.15

struct aim {
	struct user *user;
	double x, y, size;
	double error; /* of the next stop, in seconds */
	double last; /* the distance one tick ago, or NAN */
};

static bool on_target(const struct aim *aim)
{
	const struct rig *rig = aim->user->rig;

	return fabs(rig->x - aim->x) <= aim->size / 2 && fabs(rig->y - aim->y) <= aim->size / 2;
}

static void forget(struct aim *aim)
{
	aim->last = NAN;
	aim->error = aim->user->ability.jitter * random_normal(&aim->user->random);
}

/* Called each tick with what is left to go. True when it is @lead seconds away, give or take. */
static bool is_time(struct aim *aim, double distance, double lead)
{
	double speed = (aim->last - distance) / RIG_TICK;
	double early = speed != 0 ? distance / speed - lead + aim->error : NAN;

	aim->last = distance;
	return early <= 0 && early > -(lead + 4 * aim->user->ability.jitter + 0.1);
}

static void tap(struct aim *aim, double seconds)
{
	user_press(aim->user, 0, seconds);
	forget(aim);
}

static void sweep(struct aim *aim, const struct view *view)
{
	const struct pointer_settings *screen = &aim->user->rig->settings.control.pointer;
	double goal =
		view->sweep.vertical ? aim->y / (screen->height - 1) : aim->x / (screen->width - 1);
	double from = view->sweep.from, to = view->sweep.to, place = view->sweep.line;

	if (isnan(place)) {
		double half = screen->band / 2 *
			      (view->sweep.vertical ? (double)screen->width / screen->height : 1);

		place = from > 0 ? from + half : to - half;
	}
	if (is_time(aim, goal - place, 0) && goal >= from && goal <= to)
		tap(aim, aim->user->ability.press);
	else
		user_wait(aim->user, RIG_TICK);
}

/* Pushes @name until the target is level, along the unit vector @x, @y. */
static void push(struct aim *aim, const char *name, const char *level, double x, double y)
{
	struct user *user = aim->user;
	struct rig *rig = user->rig;
	double start = rig->now, speed = 0, last = NAN;

	user->efforts++;
	forget(aim);
	rig_wait(rig, user->ability.delay);
	if (random_uniform(&user->random) < user->ability.misses) {
		user_react(user);
		return;
	}
	while (rig->now < start + 5 + user->ability.delay) {
		double left = (aim->x - rig->x) * x + (aim->y - rig->y) * y;

		/* The pointer moves in whole pixels, so its speed is seen over a while. */
		speed += isnan(last) ? 0 : ((last - left) / RIG_TICK - speed) / 10;
		last = left;
		if (left <= speed * (user->ability.delay - aim->error))
			break;
		rig_push(rig, name, 1);
		rig_push(rig, level, clamp(left / FULL_EFFORT_PIXELS, LEAST_EFFORT, 1));
		rig_wait(rig, RIG_TICK);
	}
	rig_wait(rig, user->ability.delay);
	rig_push(rig, name, 0);
	rig_push(rig, level, 0);
	rig_wait(rig, RIG_TICK);
	forget(aim);
}

static void steer(struct aim *aim, const struct view *view)
{
	struct rig *rig = aim->user->rig;
	double bearing = atan2(aim->x - rig->x, rig->y - aim->y);
	double heading = view->heading.degrees * M_PI / 180;

	if (is_time(aim, remainder(bearing - heading, 2 * M_PI), 0) && !on_target(aim) &&
	    fabs(aim->last) < M_PI / 2)
		push(aim, rig_switch(rig, 0), rig->settings.control.pointer.level, sin(heading),
		     -cos(heading));
	else
		user_wait(aim->user, RIG_TICK);
}

static void joystick(struct aim *aim, const struct view *view)
{
	struct user *user = aim->user;
	const struct control_settings *settings = &user->rig->settings.control;
	double x = aim->x - user->rig->x, y = aim->y - user->rig->y;
	bool one_axis = view->heading.both_ways, vertical = fabs(y) > fabs(x);
	enum direction direction;

	if (one_axis)
		vertical = view->heading.degrees == 0;
	user_react(user);
	if (on_target(aim)) {
		tap(aim, one_axis ? settings->use.long_press + user->ability.reaction :
				    user->ability.press);
		return;
	}
	if (fabs(vertical ? y : x) <= aim->size / 2) {
		tap(aim, user->ability.press);
		return;
	}

	if (!vertical)
		direction = x < 0 ? DIRECTION_LEFT : DIRECTION_RIGHT;
	else if (one_axis)
		direction = y < 0 ? DIRECTION_RIGHT : DIRECTION_LEFT;
	else
		direction = y < 0 ? DIRECTION_UP : DIRECTION_DOWN;
	push(aim, settings->joystick.directions[direction],
	     settings->joystick.directions[direction], vertical ? 0 : copysign(1, x),
	     vertical ? copysign(1, y) : 0);
}

static void use_menu(struct aim *aim, const struct view *view, bool done)
{
	const struct view_cell *cell = view_find(view, "Drop") ?: view_find(view, "Back");

	if (!cell && !view->board.again && !done)
		cell = view_find(view, on_target(aim) ? "Click" : "Move on");
	if (cell)
		user_reach_for(aim->user, cell);
	else
		user_wait(aim->user, RIG_TICK);
	forget(aim);
}

bool user_click_target(struct user *user, double x, double y, double size)
{
	struct aim aim = { .user = user, .x = x, .y = y, .size = size };
	struct rig *rig = user->rig;
	double end = rig->now + PATIENCE_SECONDS;
	bool done = false;

	forget(&aim);
	/* The time includes getting ready for the next target. */
	while (rig->now < end && (!done || user_look(user)->board.shown)) {
		const struct view *view = user_look(user);
		int clicks = rig->clicks;

		if (view->resting) {
			user_wake(user);
		} else if (view->board.shown) {
			use_menu(&aim, view, done);
		} else if (view->sweep.shown) {
			sweep(&aim, view);
		} else if (streq(view->mode, "joystick") || streq(view->mode, "axis")) {
			joystick(&aim, view);
		} else if (view->heading.shown && (view->hint || !on_target(&aim))) {
			steer(&aim, view);
		} else {
			user_react(user);
			tap(&aim, user->ability.press);
		}
		done = done || (rig->clicks > clicks && on_target(&aim));
	}
	return done;
}
