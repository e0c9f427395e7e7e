// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/text.h"
#include "recording/recording.h"
#include "support/test.h"

static struct error error;

struct signal {
	const char *label, *unit, *limits[4];
	unsigned int samples;
};

/* An EDF or BDF file, laid out here from the specification and not by the code under test. */
struct file {
	const char *subtype, *records, *record_seconds;
	bool wide;
	struct signal signals[4];
	const char *lists[4]; /* each record's annotations, with | for a zero byte */
	size_t size, header_size;
	char bytes[700000];
};

static struct file file;

static void field(size_t width, const char *text)
{
	memset(file.bytes + file.size, ' ', width);
	memcpy(file.bytes + file.size, text, strlen(text));
	file.size += width;
}

static void number_field(size_t width, size_t number)
{
	char text[24];

	snprintf(text, sizeof(text), "%zu", number);
	field(width, text);
}

static void put_header(size_t count)
{
	static const size_t widths[] = { 16, 80, 8, 8, 8, 8, 8, 80, 8, 32 };

	field(8, file.wide ? "\377BIOSEMI" : "0");
	field(80, "17 F 02-MAY-1951 Ana_Mu\361oz");
	field(80, "Startdate 02-MAR-2002 X X X");
	field(16, "02.03.0214.05.09");
	number_field(8, 256 * (count + 1));
	field(44, file.subtype);
	field(8, file.records);
	field(8, file.record_seconds);
	number_field(4, count);
	for (size_t part = 0; part < ARRAY_SIZE(widths); part++) {
		for (const struct signal *signal = file.signals; signal < file.signals + count;
		     signal++) {
			const char *const texts[] = { signal->label,
						      "",
						      signal->unit,
						      signal->limits[0],
						      signal->limits[1],
						      signal->limits[2],
						      signal->limits[3],
						      "",
						      NULL,
						      "" };

			if (texts[part])
				field(widths[part], texts[part]);
			else
				number_field(widths[part], signal->samples);
		}
	}
	file.header_size = file.size;
}

/* Sample n of every signal has the code n % 1000 - 500. */
static void put_samples(const struct signal *signal, size_t record)
{
	size_t width = file.wide ? 3 : 2;
	char *to = file.bytes + file.size;

	file.size += width * signal->samples;
	memset(to, 0, width * signal->samples);
	if (strstr(signal->label, "Annotations")) {
		for (const char *from = file.lists[record]; *from; from++)
			*to++ = *from == '|' ? '\0' : *from;
		return;
	}
	for (size_t i = 0; i < width * signal->samples; i++) {
		uint32_t code = (record * signal->samples + i / width) % 1000 - 500;

		to[i] = code >> 8 * (i % width);
	}
}

static const char *build(size_t records)
{
	size_t count = 0;

	while (count < ARRAY_SIZE(file.signals) && file.signals[count].label)
		count++;
	file.size = 0;
	put_header(count);
	for (size_t i = 0; i < records * count; i++)
		put_samples(&file.signals[i % count], i / count);
	return test_file("any name", file.bytes, file.size);
}

static int usual_file(void **state)
{
	file = (struct file){
		.subtype = "EDF+C", .records = "3", .record_seconds = "0.5",
		.signals = {
			{ "EEG O1-REF", "uV", { "-1000", "1000", "-1000", "1000" }, 10 },
			{ "EDF Annotations", "", { "-1", "1", "-32768", "32767" }, 30 },
			{ "slow..", "mV", { "0", "2", "-1000", "1000" }, 4 },
			{ "pulse", "bpm", { "0", "200", "-1000", "1000" }, 1 },
		},
		.lists = { "+0.25\24\24|+1.25\0250.5\24late\24", "+0.75\24\24|+0.35\24one\24two\24",
			   "+1.25\24\24|nonsense\24|" },
	};
	return 0;
}

static struct recording *open_file(const char *path, const char *channels)
{
	struct recording_options options = { .channels = channels, .quiet = true };
	struct recording *recording = NULL;

	assert_works(recording_open(path, &options, &recording, &error));
	return recording;
}

/* The first channel must follow the pattern. */
static size_t count_frames(struct recording *recording)
{
	struct frame frame;
	size_t count = 0;
	int r;

	for (; (r = recording_read(recording, &frame, &error)) > 0; count++)
		assert_near(frame.values[0], count % 1000 - 500.0, 1e-9);
	assert_works(r);
	recording_close(recording);
	return count;
}

static void scales_voltages_and_holds_slow_channels(void **state)
{
	for (int wide = 0; wide < 2; wide++) {
		_cleanup_(recording_closep) struct recording *recording = NULL;
		struct frame frame;

		file.wide = wide;
		recording = open_file(build(3), NULL);
		assert_int_equal(recording_format(recording)->channel_count, 2);
		assert_near(recording_format(recording)->rate, 20, 0);
		assert_string_equal(recording_format(recording)->channels[1].label, "slow");
		assert_string_equal(recording_format(recording)->channels[1].unit, "uV");
		for (int i = 0; i < 30; i++) {
			assert_int_equal(recording_read(recording, &frame, &error), 1);
			assert_near(frame.values[0], i - 500, 1e-9);
			assert_near(frame.values[1], 500 + floor(i * 4 / 10.0), 1e-9);
		}
		assert_int_equal(recording_read(recording, &frame, &error), 0);
	}
}

static void tells_who_and_when(void **state)
{
	_cleanup_(recording_closep) struct recording *recording = open_file(build(3), NULL);
	const struct recording_details *details = recording_details(recording);

	assert_string_equal(details->person, "Ana Muñoz");
	assert_string_equal(details->started, "2002-03-02 14:05:09");
	assert_near(details->seconds, 1.5, 0);
}

static void chooses_channels(void **state)
{
	_cleanup_(recording_closep) struct recording *recording = open_file(build(3), "3, o1");
	struct recording *none;

	assert_string_equal(recording_format(recording)->channels[0].unit, "bpm");
	assert_string_equal(recording_format(recording)->channels[1].label, "EEG O1-REF");
	assert_refused(recording_open(build(3), &(struct recording_options){ .channels = "4" },
				      &none, &error),
		       "1 EEG O1-REF, 2 slow, 3 pulse");
	assert_refused(recording_open(build(3), &(struct recording_options){ .channels = "2,slow" },
				      &none, &error),
		       "twice");
}

static void annotations_count_from_the_first_sample(void **state)
{
	struct recording *recording = open_file(build(3), NULL);
	const struct annotation *all;
	size_t count;

	assert_works(recording_annotations(recording, &all, &count, &error));
	assert_int_equal(count, 3);
	assert_string_equal(all[1].text, "two");
	assert_near(all[1].start, 0.1, 1e-9);
	assert_string_equal(all[2].text, "late");
	assert_near(all[2].start, 1, 1e-9);
	assert_near(all[2].duration, 0.5, 0);
	assert_int_equal(count_frames(recording), 30);
}

static void a_discontinuous_file_loses_frames(void **state)
{
	_cleanup_(recording_closep) struct recording *recording = NULL;
	struct frame frame;

	file.subtype = "EDF+D";
	file.lists[2] = "+10.25\24\24";
	recording = open_file(build(3), NULL);
	assert_near(recording_details(recording)->seconds, 10.5, 1e-9);
	for (int i = 0; i < 30; i++) {
		assert_int_equal(recording_read(recording, &frame, &error), 1);
		assert_int_equal(frame.index, i < 20 ? i : i + 180);
		assert_int_equal(frame.lost, i == 20 ? 180 : 0);
	}
}

static void forgives_a_header_that_is_a_little_off(void **state)
{
	const char *const counts[] = { "-1", "0", "1", "99", "", " 3", "3.0" };

	file.record_seconds = "0,5";
	file.signals[0].unit = "\265V";
	for (size_t i = 0; i < ARRAY_SIZE(counts); i++) {
		file.records = counts[i];
		assert_int_equal(count_frames(open_file(build(3), NULL)), 30);
	}
}

static void believes_a_header_size_only_if_the_file_agrees(void **state)
{
	char size[9];

	file.signals[3].limits[0] = "";
	build(3);
	snprintf(size, sizeof(size), "%-8zu", file.header_size + 7);
	memcpy(file.bytes + 184, size, 8);
	assert_int_equal(count_frames(open_file(test_file("a.edf", file.bytes, file.size), NULL)),
			 30);
	memmove(file.bytes + file.header_size + 7, file.bytes + file.header_size,
		file.size - file.header_size);
	assert_int_equal(
		count_frames(open_file(test_file("a.edf", file.bytes, file.size + 7), NULL)), 30);
}

static void reads_one_huge_record(void **state)
{
	file.records = "1";
	file.record_seconds = "300";
	file.signals[0].samples = 300000;
	assert_int_equal(count_frames(open_file(build(1), NULL)), 300000);
}

static void skips_without_losing_its_place(void **state)
{
	_cleanup_(recording_closep) struct recording *recording = open_file(build(3), NULL);
	struct frame frame;

	recording_read(recording, &frame, &error);
	recording_skip_to(recording, 1.15);
	assert_int_equal(recording_read(recording, &frame, &error), 1);
	assert_int_equal(frame.index, 23);
	assert_int_equal(frame.lost, 0);
	assert_near(frame.values[1], 509, 1e-9);
	recording_skip_to(recording, 1e30);
	assert_int_equal(recording_read(recording, &frame, &error), 0);
}

static void a_file_cut_at_any_byte_gives_what_it_has(void **state)
{
	struct recording *recording;

	build(3);
	for (size_t size = 0; size <= file.size; size++) {
		const char *path = test_file("cut.edf", file.bytes, size);
		size_t data = size - file.header_size;

		if (size <= file.header_size)
			assert_refused(recording_open(path, NULL, &recording, &error), "again.");
		else
			assert_int_equal(count_frames(open_file(path, "1")),
					 data / 90 * 10 + MIN(data % 90 / 2, 10));
	}
}

/* The sanitizers judge this one: whatever is read or refused, nothing may be out of bounds. */
static void survives_damage_anywhere(void **state)
{
	file.subtype = "EDF+D";
	build(3);
	for (size_t at = 168; at < file.size; at++) {
		_cleanup_(recording_closep) struct recording *recording = NULL;
		const struct annotation *all;
		char saved = file.bytes[at];
		struct frame frame;
		size_t count;
		int r;

		file.bytes[at] = "9-e\0"[at % 4];
		r = recording_open(test_file("bad.edf", file.bytes, file.size),
				   &(struct recording_options){ .quiet = true }, &recording,
				   &error);
		file.bytes[at] = saved;
		if (r < 0) {
			assert_contains(error.message, "bad.edf: ");
			continue;
		}
		while ((r = recording_read(recording, &frame, &error)) > 0)
			assert_true(isfinite(frame.values[0]));
		assert_works(r);
		assert_works(recording_annotations(recording, &all, &count, &error));
	}
}

static void names_what_is_damaged(void **state)
{
	struct recording *recording;

	file.signals[2].limits[1] = "lots";
	assert_refused(recording_open(build(3), NULL, &recording, &error),
		       "signal 3: the physical maximum is \"lots\"");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_setup(scales_voltages_and_holds_slow_channels, usual_file),
		cmocka_unit_test_setup(tells_who_and_when, usual_file),
		cmocka_unit_test_setup(chooses_channels, usual_file),
		cmocka_unit_test_setup(annotations_count_from_the_first_sample, usual_file),
		cmocka_unit_test_setup(a_discontinuous_file_loses_frames, usual_file),
		cmocka_unit_test_setup(forgives_a_header_that_is_a_little_off, usual_file),
		cmocka_unit_test_setup(believes_a_header_size_only_if_the_file_agrees, usual_file),
		cmocka_unit_test_setup(reads_one_huge_record, usual_file),
		cmocka_unit_test_setup(skips_without_losing_its_place, usual_file),
		cmocka_unit_test_setup(a_file_cut_at_any_byte_gives_what_it_has, usual_file),
		cmocka_unit_test_setup(survives_damage_anywhere, usual_file),
		cmocka_unit_test_setup(names_what_is_damaged, usual_file),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
