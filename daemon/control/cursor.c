// SPDX-License-Identifier: GPL-2.0-or-later
#include "control/cursor.h"

#include <math.h>

#include "control/emit.h"

#define MARK_SECONDS 0.02
#define GLIDE_STEPS 10

static void forget_trail(struct cursor *cursor, struct place place)
{
	for (size_t i = 0; i < TRAIL_LENGTH; i++)
		cursor->trail[i] = place;
}

static struct place pixels_of(const struct cursor *cursor, struct place share)
{
	return (struct place){ share.x * (cursor->settings->width - 1),
			       share.y * (cursor->settings->height - 1) };
}

void cursor_init(struct cursor *cursor, struct action_sink sink,
		 const struct pointer_settings *settings)
{
	*cursor = (struct cursor){ .sink = sink, .settings = settings };
	cursor->at = cursor->sent = pixels_of(cursor, (struct place){ 0.5, 0.5 });
	forget_trail(cursor, cursor->at);
}

struct place cursor_share(const struct cursor *cursor)
{
	return (struct place){ clamp(cursor->at.x / (cursor->settings->width - 1), 0, 1),
			       clamp(cursor->at.y / (cursor->settings->height - 1), 0, 1) };
}

static void send_place(struct cursor *cursor, struct place pixels)
{
	struct place share;

	cursor->at = pixels;
	share = cursor_share(cursor);
	cursor->at = cursor->sent = pixels_of(cursor, share);
	cursor->placed = true;
	EMIT(cursor->sink, ACTION_POINT, .x = share.x, .y = share.y);
}

void cursor_point(struct cursor *cursor, struct place share, bool glide)
{
	cursor->goal = pixels_of(cursor, share);
	cursor->glide_steps = glide && cursor->placed ? GLIDE_STEPS : 0;
	if (!cursor->glide_steps)
		send_place(cursor, cursor->goal);
	forget_trail(cursor, cursor->goal);
}

void cursor_arrive(struct cursor *cursor)
{
	if (cursor->glide_steps)
		send_place(cursor, cursor->goal);
	cursor->glide_steps = 0;
}

void cursor_move(struct cursor *cursor, double x_pixels, double y_pixels)
{
	double x, y;

	cursor->at.x += x_pixels;
	cursor->at.y += y_pixels;
	x = round(cursor->at.x - cursor->sent.x);
	y = round(cursor->at.y - cursor->sent.y);
	if (x == 0 && y == 0)
		return;
	if (cursor->settings->motion == MOTION_ABSOLUTE) {
		send_place(cursor, cursor->at);
		return;
	}
	cursor->sent.x += x;
	cursor->sent.y += y;
	cursor->placed = false;
	EMIT(cursor->sink, ACTION_MOVE, .x = x, .y = y);
}

void cursor_rewind(struct cursor *cursor, double seconds)
{
	size_t marks = clamp(round(seconds / MARK_SECONDS), 0, TRAIL_LENGTH - 1);
	struct place then =
		cursor->trail[(cursor->trail_end + TRAIL_LENGTH - marks) % TRAIL_LENGTH];

	if (marks == 0)
		return;
	cursor_move(cursor, then.x - cursor->at.x, then.y - cursor->at.y);
	forget_trail(cursor, cursor->at);
}

void cursor_step(struct cursor *cursor, double now)
{
	if (now < cursor->next_mark)
		return;
	cursor->next_mark = MAX(cursor->next_mark + MARK_SECONDS, now);
	if (cursor->glide_steps) {
		struct place at = cursor->at;

		at.x += (cursor->goal.x - at.x) / cursor->glide_steps;
		at.y += (cursor->goal.y - at.y) / cursor->glide_steps;
		cursor->glide_steps--;
		send_place(cursor, at);
	}
	cursor->trail_end = (cursor->trail_end + 1) % TRAIL_LENGTH;
	cursor->trail[cursor->trail_end] = cursor->at;
}
