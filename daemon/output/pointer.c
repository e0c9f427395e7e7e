// SPDX-License-Identifier: GPL-2.0-or-later
#include "output/pointer.h"

#include <math.h>

/* Toolkits start a drag on one movement and need more to find where it ends. */
#define DRAG_STEPS 4

void pointer_button(struct pointer *pointer, unsigned int code, bool down)
{
	if (code < BTN_LEFT || code > BTN_MIDDLE || pointer->held[code - BTN_LEFT] == down)
		return;
	pointer->held[code - BTN_LEFT] = down;
	pacer_add(pointer->pacer, (struct report){ REPORT_BUTTON, (int)code, down });
}

static void send_whole_steps(struct pointer *pointer, enum report_type type, struct remainder *left,
			     double x, double y)
{
	const double most = MOTION_MAX * (POINTER_REPORTS_MAX - 1);

	left->x += clamp(x, -most, most);
	left->y += clamp(y, -most, most);
	while (fabs(left->x) >= 1 || fabs(left->y) >= 1) {
		struct report report = { type, (int)clamp(left->x, -MOTION_MAX, MOTION_MAX),
					 (int)clamp(left->y, -MOTION_MAX, MOTION_MAX) };

		left->x -= report.x;
		left->y -= report.y;
		pacer_add(pointer->pacer, report);
	}
}

void pointer_move(struct pointer *pointer, double x, double y)
{
	pointer->is_at_place = false;
	send_whole_steps(pointer, REPORT_MOVE, &pointer->moved, x, y);
}

void pointer_scroll(struct pointer *pointer, double right, double down)
{
	send_whole_steps(pointer, REPORT_SCROLL, &pointer->scrolled, right, -down);
}

void pointer_point(struct pointer *pointer, double x, double y)
{
	struct report from = pointer->place;
	struct report to = { REPORT_POINT, (int)lround(clamp(x, 0, 1) * POSITION_MAX),
			     (int)lround(clamp(y, 0, 1) * POSITION_MAX) };

	/* The kernel drops a repeated position, but another mouse may have moved the pointer. */
	if (to.x == from.x && to.y == from.y)
		to.x ^= 1;
	if (pointer->held[0] && pointer->is_at_place && points_are_apart(&from, &to))
		for (int i = 1; i < DRAG_STEPS; i++)
			pacer_add(pointer->pacer,
				  (struct report){ REPORT_POINT,
						   from.x + (to.x - from.x) * i / DRAG_STEPS,
						   from.y + (to.y - from.y) * i / DRAG_STEPS });
	pacer_add(pointer->pacer, to);
	pointer->place = to;
	pointer->is_at_place = true;
}

void pointer_release_all(struct pointer *pointer)
{
	for (unsigned int code = BTN_LEFT; code <= BTN_MIDDLE; code++)
		pointer_button(pointer, code, false);
	pointer->moved = pointer->scrolled = (struct remainder){};
}
