/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Which keys give a symbol. Devices send key codes, and the desktop applies its layout to them. */

#include <linux/input-event-codes.h>

#include "output/layout.h"

/* X11 has no room for higher codes. */
#define KEYMAP_LAST_KEY KEY_RFKILL

/* Evdev codes; @shift and @level3 are 0 unless they must be held for @key. */
struct stroke {
	uint8_t key, shift, level3;
};

struct spelling {
	struct stroke dead; /* comes first, unless its key is 0 */
	struct stroke stroke;
};

struct keymap;

int keymap_new(const struct layout *layout, struct keymap **ret, struct error *error);
void keymap_free(struct keymap *keymap);
DEFINE_CLEANUP(struct keymap *, keymap_free)

/* NULL if the layout cannot make it. */
const struct spelling *keymap_find_keysym(const struct keymap *keymap, uint32_t keysym);
const struct spelling *keymap_find_character(const struct keymap *keymap, uint32_t character);

/* The nearest ASCII character, such as n for ñ; 0 if there is none. */
uint32_t plain_character(uint32_t character);
