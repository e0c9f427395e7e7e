// SPDX-License-Identifier: GPL-2.0-or-later
#include "control/command.h"

#include <linux/input-event-codes.h>
#include <xkbcommon/xkbcommon.h>

#include "base/text.h"
#include "control/action.h"
#include "control/mode.h"

enum argument {
	TAKES_NOTHING,
	TAKES_KEY,
	TAKES_KEY_OR_BUTTON,
	TAKES_MODIFIER,
	TAKES_DIRECTION,
	TAKES_MODE,
	TAKES_TEXT,
};

static const struct verb {
	const char *name;
	struct command command;
	enum argument argument;
	unsigned int only; /* the places where it means something; 0 is all */
} verbs[] = {
	{ "none", .command = { COMMAND_NONE } },
	{ "click", .command = { COMMAND_CLICK, { true, BTN_LEFT } } },
	{ "right-click", .command = { COMMAND_CLICK, { true, BTN_RIGHT } } },
	{ "middle-click", .command = { COMMAND_CLICK, { true, BTN_MIDDLE } } },
	{ "double-click", .command = { COMMAND_DOUBLE_CLICK, { true, BTN_LEFT } } },
	{ "drag", .command = { COMMAND_TOGGLE, { true, BTN_LEFT } } },
	{ "key", .command = { COMMAND_KEY }, TAKES_KEY },
	{ "space", .command = { COMMAND_KEY, { false, XKB_KEY_space } } },
	{ "backspace", .command = { COMMAND_KEY, { false, XKB_KEY_BackSpace } } },
	{ "hold", .command = { COMMAND_HOLD }, TAKES_KEY_OR_BUTTON },
	{ "toggle", .command = { COMMAND_TOGGLE }, TAKES_KEY_OR_BUTTON },
	{ "modifier", .command = { COMMAND_MODIFIER }, TAKES_MODIFIER },
	{ "scroll", .command = { COMMAND_SCROLL }, TAKES_DIRECTION },
	{ "move", .command = { COMMAND_MOVE }, TAKES_DIRECTION, PLACE_MORSE },
	{ "mouse", .command = { COMMAND_MOUSE }, .only = PLACE_MORSE },
	{ "text", .command = { COMMAND_TEXT }, TAKES_TEXT },
	{ "delete-word", .command = { COMMAND_DELETE_WORD } },
	{ "word", .command = { COMMAND_WORD }, .only = PLACE_BOARD },
	{ "letter", .command = { COMMAND_LETTER }, .only = PLACE_BOARD },
	{ "home", .command = { COMMAND_HOME }, .only = PLACE_BOARD },
	{ "say", .command = { COMMAND_SAY }, TAKES_TEXT },
	{ "speak", .command = { COMMAND_SPEAK } },
	{ "save", .command = { COMMAND_SAVE } },
	{ "clear", .command = { COMMAND_CLEAR } },
	{ "password", .command = { COMMAND_PASSWORD } },
	{ "send", .command = { COMMAND_SEND } },
	{ "forget", .command = { COMMAND_FORGET } },
	{ "repeat", .command = { COMMAND_REPEAT } },
	{ "mode", .command = { COMMAND_MODE }, TAKES_MODE },
	{ "back", .command = { COMMAND_BACK } },
	{ "menu", .command = { COMMAND_MENU } },
	{ "buttons", .command = { COMMAND_BUTTONS } },
	{ "rest", .command = { COMMAND_REST } },
	{ "alarm", .command = { COMMAND_ALARM } },
	{ "faster", .command = { COMMAND_FASTER } },
	{ "slower", .command = { COMMAND_SLOWER } },
};

struct word {
	const char *name;
	unsigned int value;
};

static const struct word modifier_words[] = {
	{ "Ctrl", MODIFIER_CTRL },
	{ "Alt", MODIFIER_ALT },
	{ "Super", MODIFIER_SUPER },
	{ "Shift", MODIFIER_SHIFT },
	{},
};

static const struct word button_words[] = {
	{ "left-button", BTN_LEFT },
	{ "right-button", BTN_RIGHT },
	{ "middle-button", BTN_MIDDLE },
	{},
};

static const struct word direction_words[] = {
	{ "left", DIRECTION_LEFT },
	{ "right", DIRECTION_RIGHT },
	{ "up", DIRECTION_UP },
	{ "down", DIRECTION_DOWN },
	{},
};

/* What is printed on keys, where XKB's name is another. */
static const struct word key_words[] = {
	{ "enter", XKB_KEY_Return },	   { "esc", XKB_KEY_Escape }, { "pageup", XKB_KEY_Page_Up },
	{ "pagedown", XKB_KEY_Page_Down }, { "del", XKB_KEY_Delete }, {},
};

static bool is_word(const char *name, const char *text, size_t length)
{
	return strlen(name) == length && strncasecmp(name, text, length) == 0;
}

static bool find_word(const struct word *words, const char *text, size_t length,
		      unsigned int *value)
{
	for (; words->name; words++) {
		if (is_word(words->name, text, length)) {
			*value = words->value;
			return true;
		}
	}
	return false;
}

static uint32_t find_keysym(const char *name)
{
	const char *rest = name;
	int32_t character = utf8_next(&rest);
	uint32_t keysym;

	if (find_word(key_words, name, strlen(name), &keysym))
		return keysym;
	/* Without regard to case, so that "Ctrl+C" adds no Shift. */
	keysym = xkb_keysym_from_name(name, XKB_KEYSYM_CASE_INSENSITIVE);
	return !keysym && character > 0 && !*rest ? xkb_utf32_to_keysym(character) : keysym;
}

static int parse_key(const char *text, struct chord *chord, struct error *error)
{
	unsigned int modifier;

	for (size_t length;
	     length = strcspn(text, "+"), find_word(modifier_words, text, length, &modifier);) {
		chord->modifiers |= modifier;
		if (!text[length])
			return 0;
		text += length + 1;
	}
	chord->code = find_keysym(text);
	if (!chord->code)
		return fail(
			error, EINVAL,
			"there is no key \"%.40s\". Write it like a, space, Return, F5 or ctrl+c.",
			text);
	return 0;
}

static int parse_argument(const struct verb *verb, const char *text, struct command *command,
			  struct error *error)
{
	size_t length = strlen(text);
	unsigned int direction;

	switch (verb->argument) {
	case TAKES_NOTHING:
		if (*text)
			return fail(error, EINVAL, "nothing may follow \"%s\". Remove \"%.40s\".",
				    verb->name, text);
		break;
	case TAKES_KEY_OR_BUTTON:
		command->chord.button = find_word(button_words, text, length, &command->chord.code);
		return command->chord.button ? 0 : parse_key(text, &command->chord, error);
	case TAKES_KEY:
		return parse_key(text, &command->chord, error);
	case TAKES_MODIFIER:
		if (!find_word(modifier_words, text, length, &command->chord.modifiers))
			return fail(
				error, EINVAL,
				"there is no modifier \"%.40s\". Use shift, ctrl, alt or super.",
				text);
		break;
	case TAKES_DIRECTION:
		if (!find_word(direction_words, text, length, &direction))
			return fail(error, EINVAL,
				    "there is no direction \"%.40s\". Use left, right, up or down.",
				    text);
		command->direction = direction;
		break;
	case TAKES_MODE:
		return mode_find(text, &command->mode, error);
	case TAKES_TEXT:
		if (!*text)
			return fail(error, EINVAL, "\"%s\" has no text. Write the text after it.",
				    verb->name);
		command->text = text;
		break;
	}
	return 0;
}

int command_from_text(const char *text, enum command_place place, struct command *command,
		      struct error *error)
{
	size_t length = strcspn(text, " \t");
	char names[400] = "";

	for (const struct verb *verb = verbs; verb < verbs + ARRAY_SIZE(verbs); verb++) {
		if (verb->only && !(verb->only & place))
			continue;
		if (is_word(verb->name, text, length)) {
			*command = verb->command;
			text += length;
			return parse_argument(verb, text + strspn(text, " \t"), command, error);
		}
		TEXT_APPEND(names, "%s%s", *names ? ", " : "", verb->name);
	}
	return fail(error, EINVAL, "there is no action \"%.*s\". Use one of: %s.",
		    (int)MIN(length, 40), text, names);
}

bool command_repeats(const struct command *command)
{
	switch (command->type) {
	case COMMAND_KEY:
		return command->chord.code != XKB_KEY_space &&
		       command->chord.code != XKB_KEY_Return;
	case COMMAND_CLICK:
	case COMMAND_SCROLL:
	case COMMAND_DELETE_WORD:
	case COMMAND_SAY:
	case COMMAND_SPEAK:
	case COMMAND_REPEAT:
	case COMMAND_FASTER:
	case COMMAND_SLOWER:
	case COMMAND_FORGET:
		return true;
	default:
		return false;
	}
}

void modifiers_describe(unsigned int modifiers, char *text, size_t size)
{
	*text = '\0';
	for (const struct word *word = modifier_words; word->name; word++) {
		if (modifiers & word->value)
			text_append(text, size, "%s%s", *text ? "+" : "", word->name);
	}
}
