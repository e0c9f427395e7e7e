// SPDX-License-Identifier: GPL-2.0-or-later
#include "content/view-json.h"

#include <math.h>

#include "base/alloc.h"
#include "base/text.h"
#include "control/view.h"

#define VIEW_VERSION 1
#define PLACE_STEPS 10000
#define METER_STEPS 20
#define SHARE_STEPS 50

static const char *const cell_kinds[] = {
	[CELL_LETTER] = "letter",      [CELL_WORD] = "word", [CELL_PHRASE] = "phrase",
	[CELL_COMMAND] = "command",    [CELL_LINK] = "link", [CELL_ALARM] = "alarm",
	[CELL_LIKELY_LETTER] = "word",
};

static void set_integer(json_object *object, const char *key, int value)
{
	json_object_object_add(object, key, json_object_new_int(value));
}

static double rounded(double value, int steps)
{
	return round(value * steps) / steps;
}

static void set_rounded(json_object *object, const char *key, double value, int steps)
{
	json_set_number(object, key, rounded(value, steps));
}

/* Adds an object and returns it if @shown, or else adds null. */
static json_object *add_part(json_object *parent, const char *key, bool shown)
{
	if (shown)
		return json_add_object(parent, key);
	json_object_object_add(parent, key, NULL);
	return NULL;
}

bool view_is_private(const struct view *view)
{
	return view->text.shown && view->text.hidden;
}

const struct view *view_for_bus(const struct view *view, struct view *room)
{
	if (!view_is_private(view))
		return view;
	/* Not even the bullets: the time from one to the next tells how far the scan went. */
	*room = (struct view){
		.language = view->language,
		.mode = view->mode,
		.title = view->title,
		.alarm = view->alarm,
		.alarm_cause = view->alarm_cause,
		.notice = view->notice,
		.text = { .shown = true, .hidden = true },
	};
	return room;
}

struct meter_marks view_meter_marks(const struct view *view)
{
	return (struct meter_marks){ rounded(view->meter.level, METER_STEPS),
				     rounded(view->meter.release, METER_STEPS) };
}

static void add_meter(json_object *root, const struct view *view)
{
	json_object *part = add_part(root, "meter", view->meter.shown);

	if (!part)
		return;
	json_set_flag(part, "available", view->meter.available);
	json_set_flag(part, "on", view->meter.on);
	set_rounded(part, "level", view->meter.level, METER_STEPS);
	set_rounded(part, "release", view->meter.release, METER_STEPS);
	json_set_flag(part, "fallback", view->meter.fallback);
}

static void add_progress(json_object *root, const struct view *view)
{
	json_object *part = add_part(root, "progress", view->progress.label);

	if (!part)
		return;
	json_set_text(part, "label", view->progress.label);
	set_rounded(part, "share", view->progress.share, SHARE_STEPS);
}

static void add_cell(json_object *cells, const struct view_cell *cell)
{
	json_object *item = json_add_object(cells, NULL);

	set_integer(item, "row", cell->row);
	set_integer(item, "column", cell->column);
	if (cell->span > 1)
		set_integer(item, "span", cell->span);
	json_set_text(item, "label", cell->label);
	json_set_text(item, "kind", cell_kinds[cell->kind]);
	if (cell->active)
		json_set_flag(item, "active", true);
}

static json_object *cells_to_json(const struct view_board *board)
{
	json_object *cells = json_object_new_array();

	for (size_t i = 0; i < board->cell_count; i++)
		add_cell(cells, &board->cells[i]);
	return cells;
}

/* FNV-1a's constants. */
#define HASH_START 0xcbf29ce484222325
#define HASH_PRIME 0x100000001b3

/* Takes 8 bytes at a time. The shift brings their top bits down, where later steps multiply them.
 */
static uint64_t hash_word(uint64_t hash, uint64_t word)
{
	hash = (hash ^ word) * HASH_PRIME;
	return hash ^ hash >> 32;
}

static uint64_t hash_text(uint64_t hash, const char *text)
{
	for (const char *at = text ?: ""; *at; at++)
		hash = (hash ^ (unsigned char)*at) * HASH_PRIME;
	return hash_word(hash, text != NULL);
}

/* Covers all that add_cell() writes. */
static uint64_t hash_cells(const struct view_board *board)
{
	uint64_t hash = HASH_START;

	for (size_t i = 0; i < board->cell_count; i++) {
		const struct view_cell *cell = &board->cells[i];
		uint64_t place = (uint64_t)cell->row << 32 | cell->column << 24 | cell->span << 16;

		hash = hash_text(hash_word(hash, place | cell->kind << 8 | cell->active),
				 cell->label);
	}
	return hash;
}

_Static_assert(sizeof(struct view) % sizeof(uint64_t) == 0, "hash_view() reads whole words");

/* Covers all but the cells and the meter's marks. Stray padding can only cause needless work. */
static uint64_t hash_view(const struct view *view)
{
	const char *const texts[] = {
		view->mode,	      view->title,	view->notice,	  view->hint,
		view->progress.label, view->board.name, view->morse.code, view->morse.meaning,
		view->morse.dot,      view->morse.dash,
	};
	uint64_t hash = HASH_START;
	struct view steady = *view;

	steady.meter.level = steady.meter.release = 0;
	for (size_t i = 0; i < ARRAY_SIZE(texts); i++)
		hash = hash_text(hash, texts[i]);
	for (size_t at = 0; at < sizeof(steady); at += sizeof(uint64_t)) {
		uint64_t word;

		memcpy(&word, (const char *)&steady + at, sizeof(word));
		hash = hash_word(hash, word);
	}
	return hash;
}

/* Whether they have changed. The cells are most of the text, and stay while the highlight moves. */
static bool update_cells(struct view_text *text, const struct view_board *board)
{
	_json_ json_object *cells = NULL;
	uint64_t hash = hash_cells(board);

	if (text->cells && hash == text->cells_hash)
		return false;
	cells = cells_to_json(board);
	free(text->cells);
	text->cells = xstrdup(json_compact(cells));
	text->cells_hash = hash;
	return true;
}

/* An object that prints as @json. */
static json_object *verbatim(char *json)
{
	json_object *object = json_object_new_array();

	json_object_set_serializer(object, json_object_userdata_to_json_string, json, NULL);
	return object;
}

static void add_board(json_object *root, const struct view_board *board, char *cells_json)
{
	json_object *part = add_part(root, "board", board->shown), *highlight;
	bool images = false;

	if (!part)
		return;
	set_integer(part, "id", board->id);
	json_set_text(part, "name", board->name);
	json_set_flag(part, "menu", board->menu);
	set_integer(part, "rows", board->rows);
	set_integer(part, "columns", board->columns);
	json_set_flag(part, "leaving", board->leaving);
	json_set_flag(part, "again", board->again);

	highlight = add_part(part, "highlight", board->highlight.shown);
	if (highlight) {
		set_integer(highlight, "row", board->highlight.row);
		set_integer(highlight, "column", board->highlight.column);
		set_integer(highlight, "rows", board->highlight.rows);
		set_integer(highlight, "columns", board->highlight.columns);
	}

	json_object_object_add(part, "cells",
			       cells_json ? verbatim(cells_json) : cells_to_json(board));
	for (size_t i = 0; i < board->cell_count; i++)
		images = images || board->cells[i].image;
	json_set_flag(part, "images", images);
}

static void add_text(json_object *root, const struct view *view)
{
	json_object *part = add_part(root, "text", view->text.shown);

	if (!part)
		return;
	json_set_text(part, "typed", view->text.typed);
	json_set_flag(part, "hidden", view->text.hidden);
	json_set_text(part, "modifiers", view->text.modifiers);
}

static void add_sweep(json_object *root, const struct view *view)
{
	json_object *part = add_part(root, "sweep", view->sweep.shown);

	if (!part)
		return;
	json_set_text(part, "axis", view->sweep.vertical ? "y" : "x");
	set_rounded(part, "from", view->sweep.from, PLACE_STEPS);
	set_rounded(part, "to", view->sweep.to, PLACE_STEPS);
	set_rounded(part, "line", view->sweep.line, PLACE_STEPS);
	set_rounded(part, "x", view->sweep.x, PLACE_STEPS);
}

static void add_heading(json_object *root, const struct view *view)
{
	json_object *part = add_part(root, "heading", view->heading.shown);

	if (!part)
		return;
	set_integer(part, "degrees", (int)round(view->heading.degrees) % 360);
	json_set_flag(part, "both_ways", view->heading.both_ways);
	set_rounded(part, "speed", view->heading.speed, METER_STEPS);
}

static void add_morse(json_object *root, const struct view *view)
{
	json_object *part = add_part(root, "morse", view->morse.shown);

	if (!part)
		return;
	json_set_text(part, "code", view->morse.code);
	json_set_text(part, "meaning", view->morse.meaning);
	json_set_text(part, "dot", view->morse.dot);
	json_set_text(part, "dash", view->morse.dash);
	json_set_flag(part, "mouse", view->morse.mouse);
}

static void add_target(json_object *root, const struct view *view)
{
	json_object *part = add_part(root, "target", view->target.shown);

	if (!part)
		return;
	set_rounded(part, "x", view->target.x, PLACE_STEPS);
	set_rounded(part, "y", view->target.y, PLACE_STEPS);
	json_set_flag(part, "dragging", view->target.dragging);
}

static json_object *build(const struct view *view, char *cells_json)
{
	json_object *root = json_object_new_object();

	set_integer(root, "version", VIEW_VERSION);
	json_set_text(root, "language", language_code(view->language));
	json_set_text(root, "mode", view->mode);
	json_set_text(root, "title", view->title);
	json_set_flag(root, "resting", view->resting);
	json_set_flag(root, "alarm", view->alarm);
	json_set_text(root, "alarm_cause", view->alarm_cause);
	json_set_text(root, "notice", view->notice);
	json_set_text(root, "hint", view->hint);
	add_meter(root, view);
	add_progress(root, view);
	add_board(root, &view->board, cells_json);
	add_text(root, view);
	add_sweep(root, view);
	add_heading(root, view);
	add_morse(root, view);
	add_target(root, view);
	return root;
}

json_object *view_to_json(const struct view *view)
{
	return build(view, NULL);
}

bool view_text_update(struct view_text *text, const struct view *view, bool with_marks)
{
	_json_ json_object *root = NULL;
	bool new_cells = update_cells(text, &view->board);
	uint64_t hash = hash_view(view);
	const char *json;

	/* Building the text takes many allocations. */
	if (!with_marks && !new_cells && hash == text->view_hash)
		return false;
	text->view_hash = hash;
	root = build(view, text->cells);
	json = json_compact(root);
	if (text->json && streq(text->json, json))
		return false;
	free(text->json);
	text->json = xstrdup(json);
	return true;
}

void view_text_clear(struct view_text *text)
{
	free(text->json);
	free(text->cells);
}

json_object *view_images_to_json(const struct view *view)
{
	json_object *root = json_object_new_object();
	json_object *images = json_add_array(root, "images");

	set_integer(root, "id", view->board.id);
	for (size_t i = 0; i < view->board.cell_count; i++) {
		const char *image = view->board.cells[i].image;

		json_object_array_add(images, image ? json_object_new_string(image) : NULL);
	}
	return root;
}
