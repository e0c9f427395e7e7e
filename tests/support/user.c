// SPDX-License-Identifier: GPL-2.0-or-later
#include "support/user.h"

#include "base/text.h"
#include "control/words/letters.h"

#define FALSE_PRESS_SECONDS 0.3
#define FASTEST_REACTION 0.15
#define PATIENCE_STEPS 400

const struct ability flawless = { .reaction = 0.2, .press = 0.2 };

void user_start(struct user *user, struct rig *rig, const struct ability *ability, uint64_t seed)
{
	*user = (struct user){ .rig = rig, .ability = *ability, .random = { seed } };
	for (size_t i = 0; i < rig->controls.count; i++)
		rig->controls.items[i].delay = ability->delay;
}

const struct view *user_look(const struct user *user)
{
	return rig_view(user->rig);
}

void user_wait(struct user *user, double seconds)
{
	struct rig *rig = user->rig;

	for (long ticks = MAX(lround(seconds / RIG_TICK), 1); ticks > 0; ticks--) {
		if (user->false_until && rig->now >= user->false_until) {
			user->false_until = 0;
			rig_push(rig, rig_switch(rig, 0), 0);
		} else if (random_uniform(&user->random) <
			   user->ability.false_presses / 60 * RIG_TICK) {
			user->false_until = rig->now + FALSE_PRESS_SECONDS;
			rig_push(rig, rig_switch(rig, 0), 1);
		}
		rig_wait(rig, RIG_TICK);
	}
}

void user_react(struct user *user)
{
	double seconds =
		user->ability.reaction + user->ability.jitter * random_normal(&user->random);

	user_wait(user, MAX(seconds, FASTEST_REACTION));
}

void user_press(struct user *user, size_t index, double seconds)
{
	struct rig *rig = user->rig;

	user->efforts++;
	rig_wait(rig, user->ability.delay);
	rig_push(rig, rig_switch(rig, index),
		 random_uniform(&user->random) >= user->ability.misses);
	rig_wait(rig, seconds);
	rig_push(rig, rig_switch(rig, index), 0);
	rig_wait(rig, RIG_TICK);
}

static void tap(struct user *user, size_t index)
{
	user_react(user);
	user_press(user, index, user->ability.press);
}

const struct view_cell *view_find(const struct view *view, const char *label)
{
	for (size_t i = 0; i < view->board.cell_count; i++) {
		const struct view_cell *cell = &view->board.cells[i];

		if (!cell_is_prediction(cell) && word_compare(cell->label, label) == 0)
			return cell;
	}
	return NULL;
}

static bool has_step_switch(struct rig *rig)
{
	const struct control *control = rig_control(rig, rig_switch(rig, 1));

	return control && control->available && !*rig->settings.control.switches[1].press;
}

static bool is_alone_in_row(const struct view_board *board, const struct view_cell *cell)
{
	size_t count = 0;

	for (size_t i = 0; i < board->cell_count; i++)
		count += board->cells[i].row == cell->row && *board->cells[i].label;
	return count == 1;
}

bool user_reach_for(struct user *user, const struct view_cell *cell)
{
	const struct view_board *board = &user_look(user)->board;
	bool in_row = board->highlight.row == cell->row;
	bool whole_row = board->highlight.columns == board->columns && cell->span < board->columns;
	bool lit = in_row && (whole_row || board->highlight.column == cell->column);

	if (!board->highlight.shown || (board->leaving ? !in_row : lit)) {
		bool final = board->highlight.shown && !board->leaving &&
			     (!whole_row || is_alone_in_row(board, cell));

		tap(user, 0);
		return final;
	}
	if (has_step_switch(user->rig))
		tap(user, 1);
	else
		user_wait(user, RIG_TICK);
	return false;
}

static double patience(const struct user *user)
{
	const struct control_settings *settings = &user->rig->settings.control;

	return user->rig->now + PATIENCE_STEPS * settings->scan.step;
}

bool user_pick(struct user *user, const char *label)
{
	for (double end = patience(user); user->rig->now < end;) {
		const struct view_cell *cell = view_find(user_look(user), label);

		if (!cell)
			return false;
		if (user_reach_for(user, cell))
			return true;
	}
	return false;
}

void user_open_menu(struct user *user)
{
	struct rig *rig = user->rig;

	rig_push(rig, rig_switch(rig, 0), 1);
	for (double end = patience(user); rig->now < end;) {
		rig_wait(rig, 0.1);
		if (user_look(user)->progress.share >= 1)
			break;
	}
	rig_push(rig, rig_switch(rig, 0), 0);
	rig_wait(rig, rig->settings.control.use.shortest_release + 0.1);
}

bool user_wake(struct user *user)
{
	for (double end = patience(user); user->rig->now < end;) {
		const struct view *view = user_look(user);

		if (!view->resting)
			return true;
		if (!view->progress.label ||
		    streq(view->progress.label, translate(view->language, "Press now")))
			tap(user, 0);
		else
			user_wait(user, 0.1);
	}
	return false;
}

int typed_so_far(const struct rig *rig, const char *goal)
{
	const char *typed = rig->typed, *rest = goal;

	while (*typed) {
		if (letter_lower(utf8_next(&typed)) != letter_lower(utf8_next(&rest)))
			return -1;
	}
	return rest - goal;
}

/* Reads the list as far as a prediction that finishes the word at @done, or is its @letter. */
static const struct view_cell *read_predictions(struct user *user, const char *goal, size_t done,
						const char *letter)
{
	const struct view_board *board = &user_look(user)->board;
	const struct view_cell *found = NULL;
	char word[WORD_SIZE];
	size_t start = done, read = 0;

	while (start && goal[start - 1] != ' ')
		start--;
	snprintf(word, sizeof(word), "%.*s", (int)strcspn(goal + start, " "), goal + start);
	for (size_t i = 0; !found && i < board->cell_count; i++) {
		const struct view_cell *cell = &board->cells[i];

		if (!cell_is_prediction(cell) || !*cell->label)
			continue;
		read++;
		if (word_compare(cell->label, cell->kind == CELL_WORD ? word : letter) == 0 &&
		    random_uniform(&user->random) >= user->ability.overlooks)
			found = cell;
	}
	if (read)
		user_wait(user, read * user->ability.reading);
	return found;
}

/* After a mistake that opened something else. */
static const struct view_cell *way_back(const struct view *view)
{
	static const char *const labels[] = { "Letters", "Letras",    "Keyboard", "Teclado",
					      "Wake",	 "Despertar", "Back",	  "Volver" };
	const struct view_cell *cell = NULL;

	for (size_t i = 0; !cell && i < ARRAY_SIZE(labels); i++)
		cell = view_find(view, labels[i]);
	return cell;
}

static const struct view_cell *next_cell(struct user *user, const char *goal, int done)
{
	const struct view *view = user_look(user);
	const char *typed = user->rig->typed, *rest = goal + MAX(done, 0);
	const struct view_cell *cell = NULL;
	char letter[UTF8_MAX + 1] = "";

	if (view->text.hidden)
		return view_find(view, "Password") ?: view_find(view, "Contraseña");
	if (done < 0) {
		/* A wrong prediction is quicker to take back whole. */
		if (text_ends_with(typed, " ") && strlen(typed) > 2 &&
		    !strcasestr(goal, strndupa(typed, strlen(typed) - 2)))
			cell = view_find(view, "Delete word") ?: view_find(view, "Borrar palabra");
		return cell ?: view_find(view, "⌫");
	}
	utf8_encode(*rest == ' ' ? u'␣' : utf8_next(&rest), letter);
	return read_predictions(user, goal, done, letter) ?: view_find(user_look(user), letter);
}

bool user_type(struct user *user, const char *goal)
{
	struct rig *rig = user->rig;
	double end = rig->now + strlen(goal) * (patience(user) - rig->now) / 4;
	int done;

	while ((done = typed_so_far(rig, goal)) != (int)strlen(goal) && rig->now < end) {
		int board = user_look(user)->board.id;
		size_t length = strlen(rig->typed);
		const struct view_cell *cell =
			next_cell(user, goal, done) ?: way_back(user_look(user));

		if (user_look(user)->resting)
			user_wake(user);
		else if (!cell)
			user_open_menu(user);
		while (cell && rig->now < end && user_look(user)->board.id == board &&
		       strlen(rig->typed) == length && *cell->label && !user_reach_for(user, cell))
			;
	}
	return done == (int)strlen(goal);
}
