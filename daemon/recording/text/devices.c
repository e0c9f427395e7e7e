// SPDX-License-Identifier: GPL-2.0-or-later
/* What the programs of known devices write: OpenBCI GUI, BrainFlow, OpenSignals and muse-lsl. */
#include <math.h>

#include "base/json.h"
#include "base/text.h"
#include "recording/text/table.h"

#define CYTON_CHANNELS 8
#define CYTON_COUNTER_MODULUS 256

/* What follows @words in a line above the rows, or NULL. */
static const char *find_above(const struct table *table, const char *words)
{
	for (size_t i = 0; i < table->first_row; i++) {
		const char *found = strcasestr(table->lines[i], words);

		if (found && line_is_remark(table->lines[i]))
			return found + strlen(words);
	}
	return NULL;
}

bool table_names_device(const struct table *table)
{
	return find_above(table, "OpenBCI") || find_above(table, "OpenSignals");
}

/* The columns from @first hold @count channels in microvolts, and no others are signals. */
static void keep_voltages(struct table *table, size_t first, size_t count)
{
	for (size_t i = 0; i < table->column_count; i++) {
		struct column *column = &table->columns[i];

		if (i >= first && i < first + count) {
			column->role = COLUMN_SIGNAL;
			TEXT_COPY(column->format.unit, "uV");
		} else if (column->role == COLUMN_SIGNAL) {
			column->role = COLUMN_OTHER;
		}
	}
}

static void know_openbci(struct table *table)
{
	const char *stated = find_above(table, "Number of channels");
	size_t count = table->column_count > 16 ? 16 : table->column_count > 8 ? 8 : 4;

	if (stated)
		count = clamp(strtol(stated + strspn(stated, " =:"), NULL, 10), 1, MAX_CHANNELS);
	table->kind = "OpenBCI text";
	keep_voltages(table, 1, count);
	/* Its times are those of arrival at the computer. */
	table->time_column = NO_COLUMN;
	if (count == CYTON_CHANNELS) {
		table->counter_column = 0;
		table->counter_modulus = CYTON_COUNTER_MODULUS;
	}
}

/* BrainFlow writes no header. Its boards differ in where the time stands, before the marker. */
static void know_brainflow(struct table *table)
{
	static const struct {
		size_t time_column, channels;
		double rate;
	} boards[] = {
		{ 6, 4, 256 }, /* Muse */
		{ 13, 4, 200 }, /* Ganglion */
		{ 22, 8, 250 }, /* Cyton */
		{ 30, 16, 0 }, /* Cyton with Daisy at 125 Hz, or the synthetic board at 250 Hz */
	};

	table->kind = "BrainFlow text";
	if (table->time_column + 1 < table->column_count)
		table->marker_column = table->time_column + 1;
	for (size_t i = 0; i < ARRAY_SIZE(boards); i++) {
		if (boards[i].time_column == table->time_column) {
			keep_voltages(table, 1, boards[i].channels);
			table->usual_rate = boards[i].rate;
			return;
		}
	}
	keep_voltages(table, 0, 0);
}

static const char *text_at(json_object *device, const char *key, size_t position)
{
	json_object *array = json_member(device, key, json_type_array);

	if (position >= json_length(array))
		return "";
	return json_object_get_string(json_object_array_get_idx(array, position)) ?: "";
}

/* A sensor's output rests at half of the supply, which the converter's codes span. */
static void scale_sensor(struct column *column, json_object *device, const char *sensor, long bits)
{
	static const struct {
		const char *name, *converted_unit;
		double bitalino_gain, plux_gain;
	} sensors[] = {
		{ "EMG", "mV", 1009, 1000 },
		{ "ECG", "mV", 1100, 1019 },
		{ "EOG", "mV", 2040, 2040 },
		{ "EEG", "uV", 41782, 40000 },
	};
	bool bitalino = text_after(json_text(device, "device") ?: "", "bitalino");
	bool converted = json_number(device, "convertedValues", 0) != 0;

	column->role = COLUMN_SIGNAL;
	TEXT_COPY(column->format.unit, converted ? "other" : "codes");
	for (size_t i = 0; i < ARRAY_SIZE(sensors); i++) {
		double span =
			bitalino ? 3.3e6 / sensors[i].bitalino_gain : 3e6 / sensors[i].plux_gain;

		if (!text_after(sensor, sensors[i].name))
			continue;
		if (converted) {
			TEXT_COPY(column->format.unit, sensors[i].converted_unit);
		} else if (bits >= 1 && bits <= 32) {
			TEXT_COPY(column->format.unit, "uV");
			column->scale = column->format.step = ldexp(span, -bits);
			column->zero = -span / 2;
			column->format.full_scale = span / 2 - column->scale;
		}
	}
}

/* A device's last columns are its sensors. Returns how many columns it has. */
static size_t know_plux_device(struct table *table, json_object *device, size_t first)
{
	size_t count = json_length(json_member(device, "column", json_type_array));
	size_t sensors = json_length(json_member(device, "sensor", json_type_array));
	size_t resolutions = json_length(json_member(device, "resolution", json_type_array));

	table->rate = json_number(device, "sampling rate", table->rate);
	for (size_t i = 0; i < count && first + i < table->column_count; i++) {
		struct column *column = &table->columns[first + i];
		size_t from_end = count - i;
		long bits = strtol(text_at(device, "resolution", resolutions - from_end), NULL, 10);

		TEXT_COPY(column->format.label, text_at(device, "column", i));
		if (first)
			TEXT_APPEND(column->format.label, " (%zu)", first + i + 1);
		text_make_printable(column->format.label);
		if (from_end <= sensors) {
			scale_sensor(column, device, text_at(device, "sensor", sensors - from_end),
				     bits);
		} else if (first + i == 0 && bits >= 4 && bits <= 16) {
			table->counter_column = 0;
			table->counter_modulus = 1U << bits;
		}
	}
	return count;
}

static int know_opensignals(struct table *table, struct error *error)
{
	const char *brace = find_above(table, "{");
	_json_ json_object *devices = NULL;
	size_t first = 0;
	int r;

	if (!brace)
		return fail(error, EINVAL,
			    "its OpenSignals header is missing. Export the file again.");
	r = json_parse("its header", brace - 1, strlen(brace) + 1, &devices, error);
	if (r < 0)
		return r;
	table->kind = "OpenSignals text";
	table->header = NULL;
	keep_voltages(table, 0, 0);
	for (int position = 0; position < json_object_object_length(devices); position++) {
		int order = 0;

		json_object_object_foreach(devices, address, device) {
			(void)address;
			if (json_number(device, "position", order++) == position)
				first += know_plux_device(table, device, first);
		}
	}
	return 0;
}

static void know_muse(struct table *table)
{
	table->kind = "muse-lsl CSV";
	table->usual_rate = 256;
	keep_voltages(table, 1, 4 + (strcasestr(table->header, "AUX") != NULL));
}

int table_know_device(struct table *table, struct error *error)
{
	size_t time = table->time_column;

	if (find_above(table, "OpenSignals"))
		return know_opensignals(table, error);
	if (find_above(table, "OpenBCI"))
		know_openbci(table);
	else if (!table->header && time != NO_COLUMN && time >= 6 &&
		 time + 2 >= table->column_count && epoch_unit(table->columns[time].least) == 1)
		know_brainflow(table);
	else if (time == 0 && table->column_count > 4 && table->header &&
		 strcaseeq(table->columns[1].format.label, "TP9") &&
		 strcaseeq(table->columns[4].format.label, "TP10"))
		know_muse(table);
	return 0;
}
