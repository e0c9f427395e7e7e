// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads the rows of a text recording, from a file or a pipe. */
#include <math.h>
#include <sys/stat.h>
#include <time.h>

#include "base/alloc.h"
#include "base/text.h"
#include "recording/text/table.h"

#define PREVIEW_LINES 8192
#define PREVIEW_BYTES (4 << 20)
#define LIVE_PREVIEW_ROWS 12 /* a pipe of known rate is not kept waiting for more */
#define MAX_VALUE 1e15
#define MAX_GAP_SECONDS 1e6
#define SECONDS_A_DAY 86400

struct rows {
	struct reader reader;
	struct text_file *file;
	off_t file_bytes, bytes_read;
	bool ended, cut_short; /* the last line read had no ending */
	size_t line_number;
	size_t columns[MAX_COLUMNS]; /* of each signal */

	uint64_t next_index;
	double last_time, last_counter;
	bool warned_of_missing, warned_of_order;
	struct label_follower marker;
	struct annotations pipe_marks;
	struct annotations *marks; /* where they go; NULL if a scout will read them */
	struct table table;
};

static int read_preview(struct rows *rows, struct error *error)
{
	struct table *table = &rows->table;
	bool rate_known = rows->reader.options->rate;
	size_t bytes = 0, with_digits = 0;

	while (table->line_count < PREVIEW_LINES && bytes < PREVIEW_BYTES &&
	       !(rows->reader.details.is_pipe && rate_known && with_digits >= LIVE_PREVIEW_ROWS)) {
		char *line;
		int r = text_file_next(rows->file, &line, error);

		if (r <= 0) {
			rows->ended = true;
			return r;
		}
		rows->cut_short = !text_file_line_was_whole(rows->file);
		GROW(table->lines, table->line_count);
		table->lines[table->line_count++] = xstrdup(line);
		bytes += strlen(line);
		rate_known = rate_known || stated_rate(line);
		with_digits += !line_is_remark(line) && strpbrk(line, "0123456789");
	}
	return 0;
}

static int next_line(struct rows *rows, const char **ret, struct error *error)
{
	char *line;

	if (rows->line_number < rows->table.line_count) {
		line = rows->table.lines[rows->line_number];
	} else {
		int r = rows->ended ? 0 : text_file_next(rows->file, &line, error);

		if (r <= 0)
			return r;
		rows->cut_short = !text_file_line_was_whole(rows->file);
	}
	rows->line_number++;
	rows->bytes_read += strlen(line) + 1;
	*ret = line;
	return 1;
}

/* Returns how many are missing. */
static int parse_values(struct rows *rows, const struct cells *cells, double *values,
			struct error *error)
{
	const struct recording_details *details = &rows->reader.details;
	const char *time_cell = cells_at(cells, rows->table.time_column);
	int missing = 0;
	double time;

	if (cells->count > rows->table.column_count && rows->table.header)
		return fail(
			error, EINVAL,
			"the row has %zu cells, and the header %zu. Correct or remove the line.",
			cells->count, rows->table.column_count);
	if (rows->table.time_column != NO_COLUMN &&
	    cell_parse(time_cell, rows->table.grouping, &time) == CELL_TEXT)
		return fail(error, EINVAL, "\"%.40s\" is not a time. Correct or remove the line.",
			    time_cell);
	for (size_t i = 0; i < details->chosen.count; i++) {
		size_t signal = details->chosen.index[i];
		const struct column *column = &rows->table.columns[rows->columns[signal]];
		const char *cell = cells_at(cells, rows->columns[signal]);
		enum cell_kind kind = cell_parse(cell, rows->table.grouping, &values[i]);

		missing += kind == CELL_MISSING;
		if (kind == CELL_MISSING)
			values[i] = NAN;
		else if (kind == CELL_NUMBER && fabs(values[i]) < MAX_VALUE)
			values[i] = values[i] * column->scale + column->zero;
		else
			return fail(
				error, EINVAL,
				"\"%.40s\" in column %zu (%s) is not a sample. Correct or remove "
				"the line.",
				cell, rows->columns[signal] + 1,
				details->signals[signal].format.label);
	}
	return missing;
}

static double value_in(const struct table *table, const struct cells *cells, size_t column)
{
	double value;
	enum cell_kind kind = cell_parse(cells_at(cells, column), table->grouping, &value);

	return kind == CELL_NUMBER || kind == CELL_CLOCK ? value : NAN;
}

/* The rows that are missing before this one, by the counter or the time. */
static uint64_t count_lost(struct rows *rows, const struct cells *cells)
{
	const struct table *table = &rows->table;
	double now, step;

	if (table->counter_column != NO_COLUMN) {
		now = value_in(table, cells, table->counter_column);
		step = fmod(now - rows->last_counter + table->counter_modulus,
			    table->counter_modulus);
		rows->last_counter = now;
		return step > 1 ? step - 1 : 0;
	}
	if (!table->longest_step)
		return 0;
	now = value_in(table, cells, table->time_column) * table->time_unit;
	step = now - rows->last_time;
	rows->last_time = now;
	if (table->columns[table->time_column].is_clock && step < -SECONDS_A_DAY / 2.0)
		step += SECONDS_A_DAY;
	if ((step < -table->longest_step || step > MAX_GAP_SECONDS) && !rows->warned_of_order) {
		rows->warned_of_order = true;
		reader_warn(
			&rows->reader,
			"the time jumps by %g s at line %zu. Rows are read in the file's order.",
			step, rows->line_number);
	}
	return step > table->longest_step && step <= MAX_GAP_SECONDS ?
		       round(step * table->rate) - 1 :
		       0;
}

static int follow_marker(struct rows *rows, const char *cell, struct error *error)
{
	char label[sizeof(rows->marker.label)] = "";
	double code;
	enum cell_kind kind;
	int r;

	if (!rows->marks)
		return 0;
	kind = cell_parse(cell, 0, &code);
	if (kind == CELL_NUMBER && code != 0)
		snprintf(label, sizeof(label), "%.10g", code);
	else if (kind >= CELL_CLOCK)
		copy_file_text(label, sizeof(label), cell);
	r = annotations_follow(rows->marks, &rows->marker, label,
			       rows->next_index / rows->table.rate, error);
	/* Too many marks are no reason to stop reading samples. */
	return rows->marks == &rows->pipe_marks ? 0 : r;
}

static int take_row(struct rows *rows, const char *line, double *values, struct error *error)
{
	struct table *table = &rows->table;
	const struct cells *cells = table_split(table, line);
	int missing = parse_values(rows, cells, values, error);

	if (rows->line_number >= table->line_count && rows->cut_short &&
	    (missing || cells->count + (table->marker_column != NO_COLUMN) < table->column_count)) {
		reader_warn(&rows->reader, "it is cut short in line %zu, which is left out.",
			    rows->line_number);
		return 0;
	}
	if (missing < 0)
		return missing;
	if (missing && !rows->warned_of_missing) {
		rows->warned_of_missing = true;
		reader_warn(&rows->reader,
			    "line %zu lacks a value. Such cells count as a detached lead, and such "
			    "rows as lost.",
			    rows->line_number);
	}
	rows->next_index += count_lost(rows, cells);
	if (table->marker_column != NO_COLUMN &&
	    follow_marker(rows, cells_at(cells, table->marker_column), error) < 0)
		return -EFBIG;
	rows->next_index++;
	return (size_t)missing < rows->reader.details.chosen.count;
}

static int rows_read(struct reader *reader, double *values, uint64_t *index, struct error *error)
{
	struct rows *rows = container_of(reader, struct rows, reader);
	const char *line;
	int r;

	while ((r = next_line(rows, &line, error)) > 0) {
		if (table_skips(&rows->table, line))
			continue;
		r = take_row(rows, line, values, error);
		if (r < 0)
			return fail_at(error, r, "%s:%zu", reader->path, rows->line_number);
		if (r > 0) {
			*index = rows->next_index - 1;
			return 1;
		}
	}
	return r < 0 ? r : follow_marker(rows, "", error);
}

static double rows_progress(const struct reader *reader)
{
	const struct rows *rows = container_of(reader, struct rows, reader);

	return reader->details.is_pipe ?
		       -1 :
		       MIN(1, (double)rows->bytes_read / MAX(rows->file_bytes, 1));
}

static int copy_marks(const struct annotations *from, struct annotations *to, struct error *error)
{
	int r = 0;

	for (size_t i = 0; i < from->count && r >= 0; i++)
		r = annotations_add(to, from->items[i].start, from->items[i].duration,
				    from->items[i].text, error);
	return r;
}

/* The marks lie among the samples, so a second reader runs ahead for them. */
static int rows_annotate(struct reader *reader, struct annotations *list, struct error *error)
{
	struct rows *rows = container_of(reader, struct rows, reader);
	struct recording_options options = { .rate = reader->options->rate,
					     .unit = "uV",
					     .quiet = true };
	_cleanup_(reader_closep) struct reader *scout = NULL;
	uint64_t index;
	int r;

	if (reader->details.is_pipe || rows->table.marker_column == NO_COLUMN)
		return copy_marks(&rows->pipe_marks, list, error);
	r = rows_open(reader->path, &options, &scout, error);
	if (r < 0)
		return r;
	container_of(scout, struct rows, reader)->marks = list;
	while ((r = rows_read(scout, NULL, &index, error)) > 0)
		continue;
	return r;
}

static void rows_close(struct reader *reader)
{
	struct rows *rows = container_of(reader, struct rows, reader);

	for (size_t i = 0; i < rows->table.line_count; i++)
		free(rows->table.lines[i]);
	free(rows->table.lines);
	annotations_clear(&rows->pipe_marks);
	text_file_close(rows->file);
}

/* Signals come first, so that channel 1 is a signal whatever columns stand before it. */
static void list_signals(struct rows *rows, enum column_role role)
{
	struct recording_details *details = &rows->reader.details;

	for (size_t i = 0; i < rows->table.column_count; i++) {
		const struct column *column = &rows->table.columns[i];
		struct recording_signal *signal = &details->signals[details->signal_count];

		if (column->role != role)
			continue;
		rows->columns[details->signal_count++] = i;
		*signal = (struct recording_signal){ column->format, rows->table.rate,
						     .auxiliary = role != COLUMN_SIGNAL };
		signal_set_unit(signal, column->format.unit);
		if (!signal->format.label[0] && signal->auxiliary)
			snprintf(signal->format.label, LABEL_SIZE, "column %zu", i + 1);
		else if (!signal->format.label[0])
			snprintf(signal->format.label, LABEL_SIZE, "ch%zu", details->signal_count);
	}
}

/* No electrode is steady to a microvolt, so such values must be in some larger unit. */
static int check_unit(const struct table *table, struct error *error)
{
	double widest = 0;

	for (size_t i = 0; i < table->column_count; i++) {
		const struct column *column = &table->columns[i];

		if (column->role == COLUMN_SIGNAL && column->format.unit[0])
			return 0;
		if (column->role == COLUMN_SIGNAL)
			widest = MAX(widest, column->most - column->least);
	}
	if (widest > 0 && widest < 1)
		return fail(
			error, EINVAL,
			"it states no unit, and its values span only %.2g. Give --unit V, mV or "
			"uV.",
			widest);
	return 0;
}

static void note_start(const struct table *table, struct recording_details *details)
{
	for (size_t i = 0; i < table->column_count && !details->started[0]; i++) {
		const struct column *column = &table->columns[i];
		double unit = column->role == COLUMN_OTHER ? epoch_unit(column->least) : 0;
		time_t seconds = unit ? column->least * unit : 0;
		struct tm local;

		if (seconds && localtime_r(&seconds, &local))
			strftime(details->started, sizeof(details->started), "%F %T", &local);
	}
}

static int understand(struct rows *rows, struct error *error)
{
	struct recording_details *details = &rows->reader.details;
	struct table *table = &rows->table;
	int r = table_find_shape(table, error);

	if (r < 0)
		return r;
	table->kind = table->separator == '\t' ? "TSV" : "CSV";
	table->time_column = table->marker_column = table->counter_column = NO_COLUMN;
	table_name_columns(table, &rows->reader);
	r = table_know_device(table, error);
	if (r >= 0)
		r = table_find_rate(table, &rows->reader, error);
	if (r >= 0 && !rows->reader.options->unit)
		r = check_unit(table, error);
	if (r < 0)
		return r;

	details->kind = table->kind;
	details->seconds = -1;
	note_start(table, details);
	details->signals = new0(struct recording_signal, table->column_count);
	list_signals(rows, COLUMN_SIGNAL);
	list_signals(rows, COLUMN_OTHER);
	rows->line_number = table->first_row;
	rows->last_time = rows->last_counter = NAN;
	return 0;
}

int rows_open(const char *path, const struct recording_options *options, struct reader **ret,
	      struct error *error)
{
	static const struct reader_operations operations = {
		.read = rows_read,
		.progress = rows_progress,
		.annotate = rows_annotate,
		.close = rows_close,
	};
	struct rows *rows = reader_new(sizeof(*rows), &operations, path, options);
	_cleanup_(reader_closep) struct reader *reader = &rows->reader;
	struct stat status = { 0 };
	int r = text_file_open(path, 0, &rows->file, error);

	reader->details.is_pipe = stat(path, &status) < 0 || !S_ISREG(status.st_mode);
	rows->file_bytes = status.st_size;
	rows->marks = reader->details.is_pipe ? &rows->pipe_marks : NULL;
	if (r >= 0)
		r = read_preview(rows, error);
	if (r < 0)
		return r;
	r = understand(rows, error);
	if (r < 0)
		return fail_at(error, r, "%s", path);
	*ret = TAKE_PTR(reader);
	return 0;
}
