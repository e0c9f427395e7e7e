// SPDX-License-Identifier: GPL-2.0-or-later
/* The rate of a text file, and whether its times or counter can show lost samples. */
#include <ctype.h>
#include <math.h>

#include "base/alloc.h"
#include "base/text.h"
#include "recording/text/table.h"

#define SLOWEST_LIKELY_RATE 10
#define UNEVEN_GAP_SECONDS 2 /* times of arrival come in bursts, with pauses shorter than this */

struct pace {
	double rate; /* 0 if the times do not tell */
	double doubt; /* as a share of the rate */
	bool even;
};

double stated_rate(const char *line)
{
	static const char *const names[] = {
		"sample rate",
		"sampling rate",
		"sample_rate",
		"sampling_rate",
		"samplerate",
		"sampling frequency",
		"sample frequency",
		"rate",
		"fs",
		"srate",
		"sfreq",
	};

	line += strspn(line, "#% \t\"");
	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		const char *rest = text_after(line, names[i]);
		char digits[32];
		size_t length;
		double rate;

		if (!rest)
			continue;
		rest += strspn(rest, " ");
		rest = text_after(rest, "(Hz)") ?: text_after(rest, "[Hz]") ?: rest;
		rest += strspn(rest, " \t\":=,;");
		length = strspn(rest, "0123456789.");
		if (rest[length] == ',' && isdigit((unsigned char)rest[length + 1]))
			length += 1 + strspn(rest + length + 1, "0123456789");
		snprintf(digits, sizeof(digits), "%.*s", (int)length, rest);
		if (cell_parse(digits, ',', &rate) == CELL_NUMBER)
			return rate *
			       (text_after(rest + length + strspn(rest + length, " "), "kHz") ?
					1000 :
					1);
	}
	return 0;
}

static int by_value(const void *left, const void *right)
{
	double a = *(const double *)left, b = *(const double *)right;

	return (a > b) - (a < b);
}

/* The steps from row to row, sorted. The caller frees them. */
static double *sorted_steps(struct table *table, size_t column, size_t *count)
{
	size_t rows;
	double *values = table_values(table, column, &rows);

	*count = 0;
	for (size_t i = 1; i < rows; i++) {
		if (!isnan(values[i] - values[i - 1]))
			values[(*count)++] = values[i] - values[i - 1];
	}
	qsort(values, *count, sizeof(*values), by_value);
	return values;
}

static struct pace measure_pace(struct table *table, double unit)
{
	size_t count, used = 0, near = 0;
	_cleanup_(freep) double *steps = sorted_steps(table, table->time_column, &count);
	double median = steps[count / 2], sum = 0, least = INFINITY, most = 0;
	struct pace pace;

	for (size_t i = 0; i < count; i++)
		near += fabs(steps[i] - median) < 0.45 * median;
	pace.even = count && near + 1 >= 0.98 * count && 2 * near > count;
	for (size_t i = 0; i < count; i++) {
		if (pace.even ? fabs(steps[i] - median) >= 0.45 * median :
				fabs(steps[i]) * unit > UNEVEN_GAP_SECONDS)
			continue;
		used++;
		sum += steps[i];
		least = MIN(least, steps[i]);
		most = MAX(most, steps[i]);
	}
	pace.doubt = sum > 0 ? 2 * (most - least) / sum + 1e-6 : 1;
	pace.rate = sum > 0 && pace.doubt < 0.1 ? used / (sum * unit) : 0;
	return pace;
}

/* Rounded or uneven times leave some doubt. Within it, a usual or whole rate is the true one. */
static double likeliest_rate(const struct pace *pace)
{
	static const double usual[] = {
		50,  100,  125,	 128,  160,  200,  250,	 256,  300,  500,
		512, 1000, 1024, 1600, 2000, 2048, 4000, 4096, 8000, 16000
	};
	double nearest = usual[0], doubt = pace->even ? pace->doubt : MAX(pace->doubt, 0.01);

	for (size_t i = 0; i < ARRAY_SIZE(usual); i++) {
		if (fabs(usual[i] - pace->rate) < fabs(nearest - pace->rate))
			nearest = usual[i];
	}
	if (fabs(nearest / pace->rate - 1) <= doubt)
		return nearest;
	return fabs(round(pace->rate) / pace->rate - 1) <= doubt ? round(pace->rate) : pace->rate;
}

static void check_counter(struct table *table)
{
	size_t count, single = 0;
	_cleanup_(freep) double *steps = sorted_steps(table, table->counter_column, &count);

	for (size_t i = 0; i < count; i++)
		single += steps[i] == 1 || steps[i] == 1.0 - table->counter_modulus;
	if (single + 1 < 0.9 * count)
		table->counter_column = NO_COLUMN;
}

static void follow_times(struct table *table, const struct reader *reader)
{
	struct pace pace = measure_pace(table, table->time_unit ?: 1);

	/* Slower than any recorder, so the times are in some other unit than seconds. */
	if (!pace.rate || (!table->time_unit && pace.rate < SLOWEST_LIKELY_RATE))
		return;
	table->time_unit = table->time_unit ?: 1;
	if (!table->rate) {
		table->rate = likeliest_rate(&pace);
		if (!pace.even && table->rate != table->usual_rate)
			reader_warn(
				reader,
				"its times are uneven, and suggest %g Hz. Give --rate if that is "
				"wrong.",
				table->rate);
	}
	if (fabs(pace.rate / table->rate - 1) <= pace.doubt + 0.02)
		table->longest_step = pace.even ? 1.6 / table->rate : UNEVEN_GAP_SECONDS;
	else
		reader_warn(reader, "it is read at %g Hz, though its times suggest %g Hz.",
			    table->rate, likeliest_rate(&pace));
}

int table_find_rate(struct table *table, const struct reader *reader, struct error *error)
{
	double wanted = reader->options->rate;

	for (size_t i = 0; i < table->first_row && !table->rate; i++)
		table->rate = stated_rate(table->lines[i]);
	if (wanted && table->rate && wanted != table->rate)
		reader_warn(reader, "it is read at %g Hz, though it states %g Hz.", wanted,
			    table->rate);
	table->rate = wanted ?: table->rate;
	if (table->counter_column != NO_COLUMN)
		check_counter(table);
	if (table->time_column != NO_COLUMN)
		follow_times(table, reader);
	table->rate = table->rate ?: table->usual_rate;

	if (!table->rate)
		return fail(error, EINVAL, "%s. Give the sample rate, as in --rate 1000.",
			    table->time_column == NO_COLUMN ?
				    "it has no time column and states no rate" :
				    "its times do not show the rate, or state no unit");
	if (table->rate < 1 || table->rate > RECORDING_MAX_RATE)
		return fail(error, EINVAL,
			    "its rate seems to be %g Hz, outside 1 to %.0f. Give the true one with "
			    "--rate.",
			    table->rate, RECORDING_MAX_RATE);
	return 0;
}
