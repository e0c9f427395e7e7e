// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Presses every key at every level, and every dead key before each of those, and notes what comes
 * out. Only that table is kept: XKB's own structures are a hundred times its size.
 */
#include "output/keymap.h"

#include <ctype.h>
#include <xkbcommon/xkbcommon-compose.h>

#include "base/alloc.h"
#include "base/log.h"
#include "base/text.h"

#define XKB_CODE_OFFSET 8
/* Every UTF-8 locale's dead keys are defined by this one's table. */
#define COMPOSE_LOCALE "en_US.UTF-8"

DEFINE_CLEANUP(struct xkb_context *, xkb_context_unref)
DEFINE_CLEANUP(struct xkb_keymap *, xkb_keymap_unref)
DEFINE_CLEANUP(struct xkb_state *, xkb_state_unref)
DEFINE_CLEANUP(struct xkb_compose_table *, xkb_compose_table_unref)
DEFINE_CLEANUP(struct xkb_compose_state *, xkb_compose_state_unref)

struct entry {
	uint32_t keysym;
	struct spelling spelling;
};

struct keymap {
	struct entry *entries; /* sorted by keysym */
	size_t count;
};

static bool is_character(uint32_t keysym)
{
	return xkb_keysym_to_utf32(keysym) &&
	       (keysym < XKB_KEY_BackSpace || keysym > XKB_KEY_Delete);
}

static bool is_dead(uint32_t keysym)
{
	return keysym >= XKB_KEY_dead_grave && keysym <= XKB_KEY_dead_longsolidusoverlay;
}

/* Many characters have two keysyms, an old one and one made from the code point. */
static uint32_t canonical(uint32_t keysym)
{
	return is_character(keysym) ? xkb_utf32_to_keysym(xkb_keysym_to_utf32(keysym)) : keysym;
}

/* The others depend on Num Lock, or are missing from other systems' layouts. */
static bool is_typing_key(unsigned int key)
{
	return (key <= KEY_SPACE && key != KEY_KPASTERISK) || key == KEY_102ND || key == KEY_RO ||
	       key == KEY_YEN;
}

static unsigned int stroke_cost(struct stroke stroke)
{
	if (!stroke.key)
		return 0;
	/* XKB gives the 102nd key symbols even in layouts whose keyboards lack it. */
	return 8 + (stroke.shift ? 1 : 0) + (stroke.key == KEY_102ND ? 2 : 0) +
	       (stroke.level3 ? 4 : 0);
}

static unsigned int cost(const struct spelling *spelling)
{
	return stroke_cost(spelling->dead) + stroke_cost(spelling->stroke);
}

/* Where @keysym is, or would go. */
static size_t position(const struct keymap *keymap, uint32_t keysym)
{
	size_t low = 0, high = keymap->count;

	while (low < high) {
		size_t middle = (low + high) / 2;

		if (keymap->entries[middle].keysym < keysym)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

static void learn(struct keymap *keymap, uint32_t symbol, struct spelling spelling)
{
	struct entry entry = { canonical(symbol), spelling };
	size_t at = position(keymap, entry.keysym);

	if (at == keymap->count || keymap->entries[at].keysym != entry.keysym) {
		GROW(keymap->entries, keymap->count);
		memmove(keymap->entries + at + 1, keymap->entries + at,
			(keymap->count++ - at) * sizeof(entry));
	} else if (cost(&spelling) >= cost(&keymap->entries[at].spelling)) {
		return;
	}
	keymap->entries[at] = entry;
}

static void learn_level(struct keymap *keymap, struct xkb_keymap *xkb, struct stroke stroke)
{
	_cleanup_(xkb_state_unrefp) struct xkb_state *state = xkb_state_new(xkb);

	if (!state)
		return;
	if (stroke.level3)
		xkb_state_update_key(state, stroke.level3 + XKB_CODE_OFFSET, XKB_KEY_DOWN);
	if (stroke.shift)
		xkb_state_update_key(state, stroke.shift + XKB_CODE_OFFSET, XKB_KEY_DOWN);
	for (stroke.key = KEY_ESC; stroke.key <= KEYMAP_LAST_KEY; stroke.key++) {
		uint32_t keysym = xkb_state_key_get_one_sym(state, stroke.key + XKB_CODE_OFFSET);
		/* This code stands for no physical key, so USB cannot send it. */
		bool exists = stroke.key != KEY_KPDOT + 1;

		if (keysym && exists && (is_typing_key(stroke.key) || !is_character(keysym)))
			learn(keymap, keysym, (struct spelling){ .stroke = stroke });
	}
}

static uint8_t key_of(const struct keymap *keymap, uint32_t keysym)
{
	const struct spelling *spelling = keymap_find_keysym(keymap, keysym);

	return spelling ? spelling->stroke.key : 0;
}

static void learn_keys(struct keymap *keymap, struct xkb_keymap *xkb)
{
	uint8_t shift, level3;

	learn_level(keymap, xkb, (struct stroke){});
	shift = key_of(keymap, XKB_KEY_Shift_L);
	level3 = key_of(keymap, XKB_KEY_ISO_Level3_Shift);
	learn_level(keymap, xkb, (struct stroke){ .shift = shift });
	learn_level(keymap, xkb, (struct stroke){ .level3 = level3 });
	learn_level(keymap, xkb, (struct stroke){ .shift = shift, .level3 = level3 });
}

static void learn_accent(struct keymap *keymap, struct xkb_compose_state *state,
			 const struct entry *dead, const struct entry *keys, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		uint32_t keysym;

		xkb_compose_state_reset(state);
		xkb_compose_state_feed(state, dead->keysym);
		xkb_compose_state_feed(state, keys[i].keysym);
		keysym = xkb_compose_state_get_one_sym(state);
		if (is_character(keysym))
			learn(keymap, keysym,
			      (struct spelling){ dead->spelling.stroke, keys[i].spelling.stroke });
	}
}

static void learn_dead_keys(struct keymap *keymap, struct xkb_context *context)
{
	_cleanup_(xkb_compose_table_unrefp) struct xkb_compose_table *table = NULL;
	_cleanup_(xkb_compose_state_unrefp) struct xkb_compose_state *state = NULL;
	size_t count = keymap->count, first = position(keymap, XKB_KEY_dead_grave);
	_cleanup_(freep) struct entry *keys = NULL;

	if (first == count || !is_dead(keymap->entries[first].keysym))
		return;
	table = xkb_compose_table_new_from_locale(context, COMPOSE_LOCALE, 0);
	state = table ? xkb_compose_state_new(table, 0) : NULL;
	if (!state) {
		log_warning("No table of dead keys, so some accents cannot be typed. Install "
			    "libx11-data.");
		return;
	}
	keys = memcpy(new0(struct entry, count), keymap->entries, count * sizeof(*keys));
	for (size_t i = first; i < count && is_dead(keys[i].keysym); i++)
		learn_accent(keymap, state, &keys[i], keys, count);
}

/* XKB would read anything else as a path or as several layouts. */
static bool is_plain_name(const char *name)
{
	while (isalnum((unsigned char)*name) || *name == '_' || *name == '-')
		name++;
	return !*name;
}

static struct xkb_keymap *compile(struct xkb_context *context, const struct layout *layout,
				  const char *variant)
{
	struct xkb_rule_names names = { "evdev", layout->model, layout->name, variant,
					layout->options };

	if (!is_plain_name(layout->name) || !is_plain_name(variant))
		return NULL;
	return xkb_keymap_new_from_names(context, &names, 0);
}

static void say_nothing(struct xkb_context *context, enum xkb_log_level level, const char *format,
			va_list arguments)
{
}

int keymap_new(const struct layout *layout, struct keymap **ret, struct error *error)
{
	_cleanup_(xkb_context_unrefp) struct xkb_context *context =
		xkb_context_new(XKB_CONTEXT_NO_ENVIRONMENT_NAMES);
	_cleanup_(xkb_keymap_unrefp) struct xkb_keymap *xkb = NULL;

	if (!context)
		return fail(error, ENOENT, "there are no keyboard layouts. Install xkb-data.");
	xkb_context_set_log_fn(context, say_nothing);
	xkb = compile(context, layout, layout->variant);
	if (!xkb) {
		xkb = compile(context, layout, "");
		if (xkb)
			return fail(error, EINVAL,
				    "the keyboard layout \"%s\" has no variant \"%s\". Choose one "
				    "from \"localectl list-x11-keymap-variants %s\".",
				    layout->name, layout->variant, layout->name);
		return fail(
			error, EINVAL,
			"there is no keyboard layout \"%s\". Choose one, such as us or es, from "
			"\"localectl list-x11-keymap-layouts\".",
			layout->name);
	}
	*ret = new0(struct keymap, 1);
	learn_keys(*ret, xkb);
	learn_dead_keys(*ret, context);
	return 0;
}

void keymap_free(struct keymap *keymap)
{
	if (keymap)
		free(keymap->entries);
	free(keymap);
}

const struct spelling *keymap_find_keysym(const struct keymap *keymap, uint32_t keysym)
{
	uint32_t wanted = canonical(keysym);
	size_t at = position(keymap, wanted);

	if (at == keymap->count || keymap->entries[at].keysym != wanted)
		return NULL;
	return &keymap->entries[at].spelling;
}

const struct spelling *keymap_find_character(const struct keymap *keymap, uint32_t character)
{
	if (character == '\n')
		return keymap_find_keysym(keymap, XKB_KEY_Return);
	/* Text must not be able to press Escape or Delete. */
	if ((character < ' ' && character != '\t' && character != '\b') || character == 0x7f)
		return NULL;
	return keymap_find_keysym(keymap, xkb_utf32_to_keysym(character));
}

uint32_t plain_character(uint32_t character)
{
	const char *fancy =
		"ÀÁÂÃÄÅÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝàáâãäåçèéêëìíîïñòóôõöøùúûüýÿß‘’“”«»–—…\u00a0";
	const char *plain =
		"AAAAAACEEEEIIIINOOOOOOUUUUYaaaaaaceeeeiiiinoooooouuuuyys''\"\"\"\"--. ";

	while (*plain && utf8_next(&fancy) != (int32_t)character)
		plain++;
	return *plain;
}
