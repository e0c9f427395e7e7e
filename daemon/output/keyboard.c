// SPDX-License-Identifier: GPL-2.0-or-later
#include "output/keyboard.h"

#include <xkbcommon/xkbcommon-keysyms.h>

#include "control/action.h"

static const struct {
	enum modifier modifier;
	uint32_t keysym;
} modifier_keys[] = {
	{ MODIFIER_CTRL, XKB_KEY_Control_L },
	{ MODIFIER_ALT, XKB_KEY_Alt_L },
	{ MODIFIER_SUPER, XKB_KEY_Super_L },
	{ MODIFIER_SHIFT, XKB_KEY_Shift_L },
};

static void send_key(struct keyboard *keyboard, uint8_t key, bool down)
{
	pacer_add(keyboard->pacer, (struct report){ REPORT_KEY, key, down });
}

/* Chords may share a key, which is down while any of them is. */
static void hold_keys(struct keyboard *keyboard, const uint8_t *keys, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (keys[i] && keyboard->holders[keys[i]]++ == 0)
			send_key(keyboard, keys[i], true);
}

static void let_go_keys(struct keyboard *keyboard, const uint8_t *keys, size_t count)
{
	while (count--)
		if (keys[count] && --keyboard->holders[keys[count]] == 0)
			send_key(keyboard, keys[count], false);
}

static void tap(struct keyboard *keyboard, struct stroke stroke)
{
	const uint8_t levels[] = { stroke.level3, stroke.shift };
	bool held = keyboard->holders[stroke.key];

	if (!stroke.key)
		return;
	hold_keys(keyboard, levels, ARRAY_SIZE(levels));
	send_key(keyboard, stroke.key, !held);
	send_key(keyboard, stroke.key, held);
	let_go_keys(keyboard, levels, ARRAY_SIZE(levels));
}

bool keyboard_type(struct keyboard *keyboard, uint32_t character)
{
	const struct spelling *exact = keymap_find_character(keyboard->keymap, character);
	const struct spelling *spelling =
		exact ?: keymap_find_character(keyboard->keymap, plain_character(character));

	if (spelling) {
		tap(keyboard, spelling->dead);
		tap(keyboard, spelling->stroke);
	}
	return exact;
}

bool keyboard_press(struct keyboard *keyboard, uint32_t keysym, unsigned int modifiers)
{
	const struct spelling *spelling = keymap_find_keysym(keyboard->keymap, keysym);
	struct chord chord = { .keysym = keysym, .modifiers = modifiers };
	size_t count = 0;

	if (keysym && !spelling)
		return false;
	if (keyboard->held_count == KEYBOARD_CHORDS_MAX)
		return true;
	for (size_t i = 0; i < keyboard->held_count; i++)
		if (keyboard->held[i].keysym == keysym && keyboard->held[i].modifiers == modifiers)
			return true;

	for (size_t i = 0; i < ARRAY_SIZE(modifier_keys); i++) {
		const struct spelling *key =
			keymap_find_keysym(keyboard->keymap, modifier_keys[i].keysym);

		if (key && modifiers & modifier_keys[i].modifier)
			chord.keys[count++] = key->stroke.key;
	}
	if (spelling) {
		tap(keyboard, spelling->dead);
		chord.keys[count++] = spelling->stroke.level3;
		chord.keys[count++] = spelling->stroke.shift;
		chord.keys[count++] = spelling->stroke.key;
	}
	hold_keys(keyboard, chord.keys, count);
	keyboard->held[keyboard->held_count++] = chord;
	return true;
}

static void release_chord(struct keyboard *keyboard, size_t index)
{
	let_go_keys(keyboard, keyboard->held[index].keys, CHORD_KEYS_MAX);
	keyboard->held[index] = keyboard->held[--keyboard->held_count];
}

void keyboard_release(struct keyboard *keyboard, uint32_t keysym, unsigned int modifiers)
{
	/* A loose match: a key that is let go too soon does less harm than one that sticks. */
	for (size_t i = keyboard->held_count; i-- > 0;)
		if (keyboard->held[i].keysym == keysym &&
		    (keysym || keyboard->held[i].modifiers & modifiers))
			release_chord(keyboard, i);
}

void keyboard_release_all(struct keyboard *keyboard)
{
	while (keyboard->held_count)
		release_chord(keyboard, keyboard->held_count - 1);
}
