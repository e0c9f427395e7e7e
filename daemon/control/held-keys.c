// SPDX-License-Identifier: GPL-2.0-or-later
#include "control/held-keys.h"

#include <linux/input-event-codes.h>

#include "control/emit.h"

/* libinput takes edges closer than 25 ms for contact bounce. */
#define EDGE_SECONDS 0.04

static void send(struct held_keys *held_keys, struct chord chord, bool down)
{
	EMIT(held_keys->sink, chord.button ? ACTION_BUTTON : ACTION_KEY, chord.code,
	     .modifiers = chord.button ? 0 : chord.modifiers, .down = down);
}

static void send_click_modifiers(struct held_keys *held_keys, bool down)
{
	if (held_keys->click.modifiers)
		send(held_keys, (struct chord){ .modifiers = held_keys->click.modifiers }, down);
}

static void send_click_edge(struct held_keys *held_keys)
{
	send(held_keys, held_keys->click, held_keys->edges_left % 2 == 0);
	if (--held_keys->edges_left == 0)
		send_click_modifiers(held_keys, false);
}

static void finish_click(struct held_keys *held_keys)
{
	while (held_keys->edges_left)
		send_click_edge(held_keys);
}

static size_t find_held(const struct held_keys *held_keys, struct chord chord)
{
	size_t i;

	for (i = 0; i < held_keys->held_count; i++) {
		const struct chord *held = &held_keys->held[i];

		if (held->button == chord.button && held->code == chord.code &&
		    (chord.button || held->modifiers == chord.modifiers))
			break;
	}
	return i;
}

bool held_keys_has(const struct held_keys *held_keys, struct chord chord)
{
	return find_held(held_keys, chord) < held_keys->held_count;
}

void held_keys_set(struct held_keys *held_keys, struct chord chord, bool down)
{
	size_t at = find_held(held_keys, chord);

	if (down == (at < held_keys->held_count) || at == MAX_HELD)
		return;
	finish_click(held_keys);
	if (down)
		held_keys->held[held_keys->held_count++] = chord;
	else
		held_keys->held[at] = held_keys->held[--held_keys->held_count];
	send(held_keys, chord, down);
}

void held_keys_tap(struct held_keys *held_keys, struct chord key)
{
	held_keys_set(held_keys, key, true);
	held_keys_set(held_keys, key, false);
}

void held_keys_click(struct held_keys *held_keys, struct chord button, int count, double now)
{
	if (held_keys_has(held_keys, button)) {
		held_keys_set(held_keys, button, false);
		return;
	}
	finish_click(held_keys);
	/* A modifier that is held already must outlast the click. */
	if (held_keys_has(held_keys, (struct chord){ .modifiers = button.modifiers }))
		button.modifiers = 0;
	held_keys->click = button;
	held_keys->edges_left = 2 * count;
	held_keys->next_edge = now;
	send_click_modifiers(held_keys, true);
	held_keys_step(held_keys, now);
}

void held_keys_step(struct held_keys *held_keys, double now)
{
	if (held_keys->edges_left && now >= held_keys->next_edge) {
		send_click_edge(held_keys);
		held_keys->next_edge = now + EDGE_SECONDS;
	}
}

bool held_keys_dragging(const struct held_keys *held_keys)
{
	return held_keys_has(held_keys, (struct chord){ .button = true, .code = BTN_LEFT });
}

void held_keys_release(struct held_keys *held_keys, bool at_once)
{
	if (at_once)
		finish_click(held_keys);
	while (held_keys->held_count)
		send(held_keys, held_keys->held[--held_keys->held_count], false);
}
