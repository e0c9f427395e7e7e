// SPDX-License-Identifier: GPL-2.0-or-later
/* A simulated person who knows the Morse table by heart. */

#include "base/text.h"
#include "bench/modes/bench.h"
#include "control/loaded.h"
#include "control/words/letters.h"

#define BACKSPACE "----"
#define SPACE "..--"
#define MOUSE "--.-."
#define SECONDS_PER_CHARACTER 300

static const char *code_of(const struct rig *rig, const char *text)
{
	const struct morse_table *table = &rig->content->morse_keys;
	char letter[UTF8_MAX + 1] = "";

	utf8_encode(letter_lower(utf8_next(&text)), letter);
	for (size_t i = 0; i < table->count; i++) {
		if (streq(table->codes[i].label, letter))
			return table->codes[i].symbols;
	}
	return SPACE;
}

static void send_symbol(struct user *user, char symbol)
{
	const struct rig *rig = user->rig;
	double seconds = user->ability.press;

	user_react(user);
	if (*rig_switch(rig, 1)) {
		user_press(user, symbol == '-', seconds);
		return;
	}
	/* A dash is held until its tone has been heard. */
	if (symbol == '-')
		seconds = rig->settings.control.morse.dash + user->ability.reaction;
	user_press(user, 0,
		   MAX(seconds + user->ability.jitter * random_normal(&user->random), 0.1));
}

static void send_code(struct user *user, const char *code)
{
	/* With no beep, the person sends the symbol again. */
	for (size_t sent = 0, tries = 0; code[sent] && tries < 2 * strlen(code); tries++) {
		const struct view *view;

		send_symbol(user, code[sent]);
		view = user_look(user);
		if (!view->morse.shown)
			return;
		sent = view->text.hidden ? sent + 1 : strlen(view->morse.code);
		if (!view->text.hidden && strncmp(code, view->morse.code, sent) != 0)
			break;
	}
	do {
		if (*rig_switch(user->rig, 2)) {
			user_react(user);
			user_press(user, 2, user->ability.press);
		} else {
			user_wait(user, 0.05);
		}
	} while (user_look(user)->morse.shown && *user_look(user)->morse.code);
}

bool user_send_morse(struct user *user, const char *goal)
{
	struct rig *rig = user->rig;
	double end = rig->now + strlen(goal) * SECONDS_PER_CHARACTER;
	int done;

	while ((done = typed_so_far(rig, goal)) != (int)strlen(goal) && rig->now < end) {
		const struct view *view = user_look(user);

		if (!view->morse.shown)
			user_wait(user, 1);
		else if (view->morse.mouse)
			send_code(user, MOUSE);
		else
			send_code(user, done < 0 ? BACKSPACE : code_of(rig, goal + done));
	}
	return done == (int)strlen(goal);
}
