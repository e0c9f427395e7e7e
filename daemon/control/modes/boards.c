// SPDX-License-Identifier: GPL-2.0-or-later
/* The keyboard, the phrases and the person's own boards: a scanner over what content/ loaded. */

#include "control/scanner.h"

#define MAX_DEPTH 16
#define EXTRA_COLUMNS 4
#define SPACE_LABEL "␣"

/* A board with no way to the menu gets these under it. */
static const struct extra {
	const char *label;
	struct command command;
} extras[] = {
	{ N_("Help!"), { .type = COMMAND_ALARM } },
	{ N_("Back"), { .type = COMMAND_BACK } },
	{ N_("Keyboard"), { COMMAND_MODE, .mode = &keyboard_mode } },
	{ N_("Menu"), { .type = COMMAND_MENU } },
	{ N_("Speak"), { .type = COMMAND_SPEAK } },
	{ N_("Save"), { .type = COMMAND_SAVE } },
	{ N_("Clear"), { .type = COMMAND_CLEAR } },
	{ N_("Rest"), { .type = COMMAND_REST } },
};

struct boards {
	struct scanner scanner;
	const struct board *path[MAX_DEPTH]; /* from the first board to the one on show */
	size_t depth;
	struct suggestions suggestions;
};

static bool leads_to_menu(const struct board *board)
{
	for (size_t i = 0; i < board->button_count; i++) {
		if (board->buttons[i].commands[0].type == COMMAND_MENU)
			return true;
	}
	return false;
}

static void add_extras(struct scanner *scanner, const struct board *board,
		       const struct language *language)
{
	int columns = MAX(board->columns, EXTRA_COLUMNS);

	for (size_t i = 0; i < ARRAY_SIZE(extras); i++) {
		int place = i % EXTRA_COLUMNS, column = place * columns / EXTRA_COLUMNS;

		scanner->cells[scanner->cell_count++] = (struct view_cell){
			.row = board->rows + i / EXTRA_COLUMNS,
			.column = column,
			.span = (place + 1) * columns / EXTRA_COLUMNS - column,
			.kind = extras[i].command.type == COMMAND_ALARM ? CELL_ALARM : CELL_COMMAND,
			.label = translate(language, extras[i].label),
		};
	}
}

static bool is_active(const struct session *session, const struct command *command)
{
	const struct writer *writer = &session->writer;

	switch (command->type) {
	case COMMAND_MODIFIER:
		return (writer->armed | writer->locked) & command->chord.modifiers;
	case COMMAND_HOLD:
	case COMMAND_TOGGLE:
		return held_keys_has(&session->held_keys, command->chord);
	case COMMAND_PASSWORD:
		return writer->hidden;
	case COMMAND_SEND:
		return writer->sending;
	default:
		return false;
	}
}

static bool is_secret(const struct session *session, const struct button *button)
{
	/* A link has no commands, and its first is then COMMAND_NONE. */
	for (size_t i = 0; i < MAX(button->command_count, 1); i++) {
		if (!session_may_name(session, &button->commands[i]))
			return true;
	}
	return false;
}

static void show_letter(struct view_cell *cell, const char *letter, const struct language *language)
{
	bool is_space = streq(letter, " ");

	cell->label = is_space ? SPACE_LABEL : letter;
	cell->cue = is_space ? translate(language, "space") : NULL;
}

static void update_cells(struct boards *boards, struct session *session)
{
	const struct board *board = boards->path[boards->depth];
	const struct suggestions *offer = &boards->suggestions;
	size_t words = 0, letters = 0;

	for (size_t i = 0; i < board->button_count; i++) {
		words += board->buttons[i].cell.kind == CELL_WORD;
		letters += board->buttons[i].cell.kind == CELL_LIKELY_LETTER;
	}
	writer_suggest(&session->writer, words, letters, &boards->suggestions);

	words = letters = 0;
	for (size_t i = 0; i < board->button_count; i++) {
		struct view_cell *cell = &boards->scanner.cells[i];

		cell->active = is_active(session, &board->buttons[i].commands[0]);
		boards->scanner.secret[i] = is_secret(session, &board->buttons[i]);
		if (cell->kind == CELL_WORD)
			cell->label = words < offer->word_count ? offer->words[words++] : "";
		else if (cell->kind == CELL_LIKELY_LETTER)
			show_letter(cell,
				    letters < offer->letter_count ? offer->letters[letters++] : "",
				    session->language);
	}
}

static void open_board(struct boards *boards, struct session *session)
{
	const struct board *board = boards->path[boards->depth];
	struct scanner *scanner = &boards->scanner;

	scanner->name = board->name;
	scanner->linear = session->settings.scan.order == SCAN_LINEAR;
	scanner->spoken = session->settings.scan.cues == CUES_ALL;
	scanner->cell_count = board->button_count;
	memset(scanner->secret, 0, sizeof(scanner->secret));
	for (size_t i = 0; i < board->button_count; i++)
		scanner->cells[i] = board->buttons[i].cell;
	if (!leads_to_menu(board))
		add_extras(scanner, board, session->language);
	update_cells(boards, session);
	scanner_open(scanner, session);
}

static void boards_enter(struct session *session, void *state)
{
	const struct content *content = session->content;
	struct boards *boards = state;

	if (session->chosen == &keyboard_mode)
		boards->path[0] = content->keyboard;
	else if (session->chosen == &board_mode && content->own)
		boards->path[0] = content->own;
	else
		boards->path[0] = content->phrases;
	open_board(boards, session);
}

static void follow_link(struct boards *boards, const struct board *link)
{
	size_t depth = 0;

	/* A link to a board on the path is a way back. */
	while (depth <= boards->depth && boards->path[depth] != link)
		depth++;
	boards->depth = MIN(depth, MAX_DEPTH - 1);
	boards->path[boards->depth] = link;
}

static void run(struct boards *boards, struct session *session, const struct command *command,
		const struct view_cell *cell)
{
	if (command->type == COMMAND_WORD)
		writer_complete(&session->writer, cell->label);
	else if (command->type == COMMAND_LETTER)
		writer_type(&session->writer, streq(cell->label, SPACE_LABEL) ? " " : cell->label);
	else if (command->type == COMMAND_HOME)
		boards->depth = 0;
	else if (command->type == COMMAND_BACK && boards->depth > 0)
		boards->depth--;
	else
		session_run(session, command);
}

static void boards_press(struct session *session, void *state, const struct press *press)
{
	struct boards *boards = state;
	const struct board *board = boards->path[boards->depth];
	int cell = scanner_press(&boards->scanner, session, press);
	const struct button *button;
	const struct command *commands;
	size_t count;

	if (cell < 0)
		return;
	button = (size_t)cell < board->button_count ? &board->buttons[cell] : NULL;
	commands = button ? button->commands : &extras[cell - board->button_count].command;
	count = button ? button->command_count : 1;

	for (size_t i = 0; i < count; i++)
		run(boards, session, &commands[i], &boards->scanner.cells[cell]);
	if (button && button->link)
		follow_link(boards, button->link);

	if (boards->path[boards->depth] != board) {
		open_board(boards, session);
		return;
	}
	update_cells(boards, session);
	if (count == 1 && command_repeats(commands))
		scanner_offer_again(&boards->scanner, session, cell);
	else
		scanner_restart(&boards->scanner, session);
}

static void boards_step(struct session *session, void *state, double elapsed)
{
	struct boards *boards = state;

	if (scanner_step(&boards->scanner, session) && boards->scanner.level == SCAN_WAITING)
		held_keys_release(&session->held_keys, false);
}

static void boards_refresh(struct session *session, void *state)
{
	struct boards *boards = state;

	update_cells(boards, session);
	if (boards->scanner.level != SCAN_WAITING)
		scanner_restart(&boards->scanner, session);
}

static void boards_show(const struct session *session, const void *state, struct view *view)
{
	const struct boards *boards = state;

	scanner_show(&boards->scanner, session, view);
	writer_show(&session->writer, view);
}

#define BOARDS_MODE(name_, title_)                                                       \
	{                                                                                \
		.name = (name_), .title = (title_), .state_size = sizeof(struct boards), \
		.enter = boards_enter, .press = boards_press, .step = boards_step,       \
		.refresh = boards_refresh, .show = boards_show,                          \
	}

const struct mode keyboard_mode = BOARDS_MODE("keyboard", N_("Keyboard"));
const struct mode phrases_mode = BOARDS_MODE("phrases", N_("Phrases"));
const struct mode board_mode = BOARDS_MODE("board", N_("My board"));
