// SPDX-License-Identifier: GPL-2.0-or-later
#include "control/hands.h"

#include <linux/input-event-codes.h>

#include "control/emit.h"

/* libinput takes edges closer than 25 ms for contact bounce. */
#define EDGE_SECONDS 0.04

static void send(struct hands *hands, struct chord chord, bool down)
{
	EMIT(hands->sink, chord.button ? ACTION_BUTTON : ACTION_KEY, chord.code,
	     .modifiers = chord.button ? 0 : chord.modifiers, .down = down);
}

static void send_click_modifiers(struct hands *hands, bool down)
{
	if (hands->click.modifiers)
		send(hands, (struct chord){ .modifiers = hands->click.modifiers }, down);
}

static void send_click_edge(struct hands *hands)
{
	send(hands, hands->click, hands->edges_left % 2 == 0);
	if (--hands->edges_left == 0)
		send_click_modifiers(hands, false);
}

static void finish_click(struct hands *hands)
{
	while (hands->edges_left)
		send_click_edge(hands);
}

static size_t find_held(const struct hands *hands, struct chord chord)
{
	size_t i;

	for (i = 0; i < hands->held_count; i++) {
		const struct chord *held = &hands->held[i];

		if (held->button == chord.button && held->code == chord.code &&
		    (chord.button || held->modifiers == chord.modifiers))
			break;
	}
	return i;
}

bool hands_hold(const struct hands *hands, struct chord chord)
{
	return find_held(hands, chord) < hands->held_count;
}

void hands_set(struct hands *hands, struct chord chord, bool down)
{
	size_t at = find_held(hands, chord);

	if (down == (at < hands->held_count) || at == MAX_HELD)
		return;
	finish_click(hands);
	if (down)
		hands->held[hands->held_count++] = chord;
	else
		hands->held[at] = hands->held[--hands->held_count];
	send(hands, chord, down);
}

void hands_tap(struct hands *hands, struct chord key)
{
	hands_set(hands, key, true);
	hands_set(hands, key, false);
}

void hands_click(struct hands *hands, struct chord button, int count, double now)
{
	if (hands_hold(hands, button)) {
		hands_set(hands, button, false);
		return;
	}
	finish_click(hands);
	/* A modifier that is held already must outlast the click. */
	if (hands_hold(hands, (struct chord){ .modifiers = button.modifiers }))
		button.modifiers = 0;
	hands->click = button;
	hands->edges_left = 2 * count;
	hands->next_edge = now;
	send_click_modifiers(hands, true);
	hands_step(hands, now);
}

void hands_step(struct hands *hands, double now)
{
	if (hands->edges_left && now >= hands->next_edge) {
		send_click_edge(hands);
		hands->next_edge = now + EDGE_SECONDS;
	}
}

bool hands_dragging(const struct hands *hands)
{
	return hands_hold(hands, (struct chord){ .button = true, .code = BTN_LEFT });
}

void hands_release(struct hands *hands, bool at_once)
{
	if (at_once)
		finish_click(hands);
	while (hands->held_count)
		send(hands, hands->held[--hands->held_count], false);
}
