// SPDX-License-Identifier: GPL-2.0-or-later
#include "control/scanner.h"

#include <math.h>

#define STEP_SWITCH 1
#define LEAVE_ROW (-1)
#define ALL_ROWS (-1)

static bool is_stepped(const struct session *session)
{
	return inputs_has_spare(&session->inputs, STEP_SWITCH);
}

static bool is_blank(const struct view_cell *cell)
{
	return cell_is_prediction(cell) && !*cell->label;
}

static bool has_words(const struct scanner *scanner)
{
	for (size_t i = 0; i < scanner->cell_count; i++) {
		if (cell_is_prediction(&scanner->cells[i]) && !is_blank(&scanner->cells[i]))
			return true;
	}
	return false;
}

static void begin(struct scanner *scanner, const struct session *session, enum scan_level level)
{
	const struct scan_settings *settings = &session->settings.scan;
	double pace = scanner->safe_pace ? session_safe_pace(session) : session_pace(session);

	scanner->level = level;
	scanner->stop_count = scanner->steps = 0;
	scanner->lapped = false;
	scanner->cued = -1;
	scanner->since = session->now;
	scanner->step_seconds = settings->step * pace;
	scanner->first_seconds = settings->first_step * pace;
}

static void add_cells(struct scanner *scanner, int row)
{
	for (size_t i = 0; i < scanner->cell_count; i++) {
		if ((row == ALL_ROWS || scanner->cells[i].row == row) &&
		    !is_blank(&scanner->cells[i]))
			scanner->stops[scanner->stop_count++] = i;
	}
}

static void add_rows(struct scanner *scanner)
{
	int row = -1;

	for (size_t i = 0; i < scanner->cell_count; i++) {
		if (scanner->cells[i].row != row && !is_blank(&scanner->cells[i])) {
			row = scanner->cells[i].row;
			scanner->stops[scanner->stop_count++] = i;
		}
	}
}

void scanner_restart(struct scanner *scanner, struct session *session)
{
	begin(scanner, session, scanner->linear ? SCAN_CELLS : SCAN_ROWS);
	if (scanner->linear)
		add_cells(scanner, ALL_ROWS);
	else
		add_rows(scanner);
	if (has_words(scanner))
		scanner->first_seconds += session->settings.scan.read_time * session_pace(session);
}

void scanner_open(struct scanner *scanner, struct session *session)
{
	scanner->id = ++session->boards_shown;
	scanner->rows = scanner->columns = 0;
	for (size_t i = 0; i < scanner->cell_count; i++) {
		const struct view_cell *cell = &scanner->cells[i];

		scanner->rows = MAX(scanner->rows, cell->row + 1);
		scanner->columns = MAX(scanner->columns, cell->column + cell->span);
	}
	scanner_restart(scanner, session);
}

void scanner_offer_again(struct scanner *scanner, struct session *session, int cell)
{
	begin(scanner, session, SCAN_AGAIN);
	scanner->stops[scanner->stop_count++] = cell;
}

static int step_limit(const struct scanner *scanner, const struct session *session)
{
	return scanner->level == SCAN_AGAIN ? 1 :
					      scanner->stop_count * session->settings.scan.rounds;
}

/* The steps that the clock has taken by @time, or the limit if that is fewer. */
static int steps_at(const struct scanner *scanner, const struct session *session, double time)
{
	return clamp(
		floor((time - scanner->since - scanner->first_seconds) / scanner->step_seconds), 0,
		step_limit(scanner, session));
}

static int lit_stop(const struct scanner *scanner)
{
	return scanner->stops[scanner->steps % scanner->stop_count];
}

static void follow_clock(struct scanner *scanner, const struct session *session, double time)
{
	scanner->steps = MIN(steps_at(scanner, session, time), step_limit(scanner, session) - 1);
}

int scanner_press(struct scanner *scanner, struct session *session, const struct press *press)
{
	int stop;

	if (press->edge != PRESS_DOWN || press->index > STEP_SWITCH)
		return -1;
	if (scanner->level == SCAN_WAITING ||
	    (press->index == STEP_SWITCH && scanner->level == SCAN_AGAIN)) {
		scanner_restart(scanner, session);
		return -1;
	}
	if (press->index == STEP_SWITCH) {
		if (scanner->level == SCAN_CELLS && !scanner->menu && !scanner->lapped)
			session->doings.routine_at = session->now;
		scanner->steps = (scanner->steps + 1) % scanner->stop_count;
		scanner->lapped |= scanner->steps == 0;
		return -1;
	}

	if (!is_stepped(session))
		follow_clock(scanner, session, session->now - inputs_lag(&session->inputs));
	stop = lit_stop(scanner);
	if (stop == LEAVE_ROW) {
		scanner_restart(scanner, session);
		return -1;
	}
	if (scanner->level != SCAN_ROWS)
		return stop;

	begin(scanner, session, SCAN_CELLS);
	add_cells(scanner, scanner->cells[stop].row);
	if (scanner->stop_count == 1)
		return stop;
	scanner->stops[scanner->stop_count++] = LEAVE_ROW;
	return -1;
}

static void cue(struct scanner *scanner, struct session *session)
{
	int stop = lit_stop(scanner);

	if (!scanner->spoken || scanner->cued == scanner->steps || scanner->level == SCAN_AGAIN)
		return;
	scanner->cued = scanner->steps;
	if (stop == LEAVE_ROW)
		EMIT(session->sink, ACTION_CUE,
		     .text = translate(session->language, "Leave the row"));
	else if (scanner->secret[stop])
		emit_tone(session->sink, TONE_TICK);
	else
		EMIT(session->sink, ACTION_CUE,
		     .text = scanner->cells[stop].cue ?: scanner->cells[stop].label);
}

bool scanner_step(struct scanner *scanner, struct session *session)
{
	double heard = session->now - inputs_lag(&session->inputs);
	bool in_row = scanner->level == SCAN_CELLS && !scanner->linear;

	if (scanner->level == SCAN_WAITING)
		return false;
	if (inputs_busy(&session->inputs, session->now)) {
		scanner->since = session->now;
		return false;
	}
	if (is_stepped(session)) {
		/* If the second switch is lost, the clock goes on from here. */
		scanner->since = session->now - scanner->steps * scanner->step_seconds -
				 (scanner->steps ? scanner->first_seconds : 0);
	} else if (steps_at(scanner, session, heard) < step_limit(scanner, session)) {
		follow_clock(scanner, session, session->now);
	} else if (in_row || scanner->level == SCAN_AGAIN) {
		scanner_restart(scanner, session);
		return !in_row;
	} else {
		scanner->level = SCAN_WAITING;
		return true;
	}
	cue(scanner, session);
	return false;
}

void scanner_show(const struct scanner *scanner, const struct session *session, struct view *view)
{
	struct view_board *board = &view->board;
	const struct view_cell *cell;
	bool whole_row;

	*board = (struct view_board){
		.shown = true,
		.menu = scanner->menu,
		.id = scanner->id,
		.name = scanner->name,
		.rows = scanner->rows,
		.columns = scanner->columns,
		.cell_count = scanner->cell_count,
		.cells = scanner->cells,
	};
	if (scanner->level == SCAN_WAITING) {
		view->hint = translate(session->language, "Press to start");
		return;
	}

	board->leaving = lit_stop(scanner) == LEAVE_ROW;
	if (board->leaving)
		view->hint = translate(session->language, "Press to leave this row");
	board->again = scanner->level == SCAN_AGAIN;
	if (board->again)
		view->hint = translate(session->language, "Press to do it again");

	cell = &scanner->cells[board->leaving ? scanner->stops[0] : lit_stop(scanner)];
	whole_row = board->leaving || scanner->level == SCAN_ROWS;
	board->highlight.shown = true;
	board->highlight.row = cell->row;
	board->highlight.rows = 1;
	board->highlight.column = whole_row ? 0 : cell->column;
	board->highlight.columns = whole_row ? scanner->columns : cell->span;
}
