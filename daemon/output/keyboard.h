/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Turns chords and text into presses and releases of keys. */

#include "output/keymap.h"
#include "output/pacer.h"

#define KEYBOARD_CHORDS_MAX 16
#define CHORD_KEYS_MAX 7
/* The most reports that one character or one chord can need. */
#define KEYBOARD_REPORTS_MAX 32

struct chord {
	uint32_t keysym;
	unsigned int modifiers;
	uint8_t keys[CHORD_KEYS_MAX]; /* in the order of pressing; 0 is a gap */
};

struct keyboard {
	struct keymap *keymap;
	struct pacer *pacer;
	struct chord held[KEYBOARD_CHORDS_MAX];
	size_t held_count;
	uint8_t holders[KEYMAP_LAST_KEY + 1];
};

/* These two return false if the layout lacks the symbol. */
bool keyboard_press(struct keyboard *keyboard, uint32_t keysym, unsigned int modifiers);
bool keyboard_type(struct keyboard *keyboard, uint32_t character);
void keyboard_release(struct keyboard *keyboard, uint32_t keysym, unsigned int modifiers);
void keyboard_release_all(struct keyboard *keyboard);
