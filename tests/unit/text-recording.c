// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/random.h"
#include "base/text.h"
#include "recording/recording.h"
#include "support/seed.h"
#include "support/test.h"

static struct error error;

/* "rate label,label: index=value,value ... [start+duration text]", or the error. */
static const char *describe(const char *path, double rate, const char *unit)
{
	struct recording_options options = { .rate = rate, .unit = unit, .quiet = true };
	_cleanup_(recording_closep) struct recording *recording = NULL;
	const struct stream_format *format;
	const struct annotation *marks;
	static char text[4096];
	struct frame frame;
	size_t count;
	int r = recording_open(path, &options, &recording, &error);

	if (r < 0)
		return error.message;
	format = recording_format(recording);
	snprintf(text, sizeof(text), "%g", format->rate);
	for (size_t i = 0; i < format->channel_count; i++)
		TEXT_APPEND(text, "%s%s", i ? "," : " ", format->channels[i].label);
	TEXT_APPEND(text, ":");
	while ((r = recording_read(recording, &frame, &error)) > 0) {
		TEXT_APPEND(text, " %d", (int)frame.index);
		for (size_t i = 0; i < format->channel_count; i++)
			TEXT_APPEND(text, "%s%g%s", i ? "," : "=", frame.values[i],
				    frame.lead_off[i] ? "?" : "");
	}
	if (r < 0 || recording_annotations(recording, &marks, &count, &error) < 0)
		return error.message;
	for (size_t i = 0; i < count; i++)
		TEXT_APPEND(text, " [%g+%g %s]", marks[i].start, marks[i].duration, marks[i].text);
	return text;
}

static const char *read_text(const char *text, double rate)
{
	return describe(test_text_file("a.csv", text), rate, NULL);
}

static void reads_a_table_however_it_was_saved(void **state)
{
	static const char *const forms[] = {
		"time,EMG\n0,1.5\n0.01,-2000\n0.02,3\n",
		"\ufefftime,EMG\r\n0,1.5\r\n0.01,-2000\r\n0.02,3",
		"Time;EMG;\n0;1,5;\n0,01;-2.000,0;\n0,02;3;\n;;\n",
		"sep=;\ntime;EMG\n0;1,5\n0,01;\u22122000\n0,02;3\n",
		"\"time\",\"EMG\"\n\"0\",\"1.5\"\n\"0.01\",\"-2,000.0\"\n\"0.02\",\"3\"\n",
		"My recording\nSubject, Ana\n\ntime (ms)\tEMG [mV]\n0\t0.0015\n10\t-2\n20\t3e-3\n",
		"time,EMG\ns,V\n0,1.5e-6\n0.01,-0.002\n0.02,3e-6\n",
		"time,EMG\n-,-\n0,1.5\n0.01,-2000\n0.02,3\n",
		"# time EMG\n  0   1.5\n0.01 -2000\n# a remark\n0.02   3\n",
		",time_us,EMG\n0,0,1.5\n1,10000,-2000\n2,20000,3\n",
		"EMG,timestamp\n1.5,1700000000000\n-2000,1700000000010\n3,1700000000020\n",
		"when,EMG\n2026-01-31T09:30:00.00Z,1.5\n2026-01-31T09:30:00.01Z,-2000\n"
		"2026-01-31T09:30:00.02Z,3\n",
		"time,EMG\n0,1.5\n0.01,-2000\ntime,EMG\n0.02,3\n",
		"# Sample rate: 100 Hz\nEMG\n1,5\n-2000,0\n3,0\n",
		"Sampling rate,100\nsample,EMG,accel_x\n1,1.5,9\n2,-2000,9\n3,3,9\n",
	};

	for (size_t i = 0; i < ARRAY_SIZE(forms); i++)
		assert_string_equal(read_text(forms[i], 0), "100 EMG: 0=1.5 1=-2000 2=3");
}

static void reads_a_table_with_no_header(void **state)
{
	assert_string_equal(read_text("5\n-7\n2\n", 250), "250 ch1: 0=5 1=-7 2=2");
	assert_string_equal(read_text("\uff15\uff0e\uff15\n\uff0d\uff17\n2\n", 250),
			    "250 ch1: 0=5.5 1=-7 2=2");
	assert_string_equal(read_text("5,1\n-7,2\n", 250), "250 ch1,ch2: 0=5,1 1=-7,2");
	assert_string_equal(read_text("5,01\n-7,25\n", 250), "250 ch1: 0=5.01 1=-7.25");
	assert_string_equal(read_text("0 5\n0.01 -7\n0.02 2\n0.03 1\n", 0),
			    "100 ch1: 0=5 1=-7 2=2 3=1");
	assert_string_equal(read_text("0,1,2\n9.5,8,7\n", 10), "10 0,1,2: 0=9.5,8,7");
	assert_string_equal(read_text("T3,T4\n9,8\n", 10), "10 T3,T4: 0=9,8");
}

static void asks_for_what_is_ambiguous(void **state)
{
	const char *volts = "time,a\n0,0.00001\n0.01,-0.00002\n";

	assert_contains(read_text("a,b\n5,1\n-7,2\n", 0), "states no rate. Give the sample rate");
	assert_contains(read_text("time,a\n0,5\n4,-7\n8,2\n", 0), "--rate");
	assert_contains(read_text(volts, 0), "Give --unit");
	assert_string_equal(describe(test_text_file("a.csv", volts), 0, "V"), "100 a: 0=10 1=-20");
	assert_contains(describe(test_text_file("a.csv", volts), 0, "A"), "no unit of voltage");
}

static void names_the_line_that_is_wrong(void **state)
{
	assert_contains(read_text("a,b\n1,2\n3,x\n5,6\n1,1\n", 10),
			"a.csv:3: \"x\" in column 2 (b)");
	assert_contains(read_text("a\ninf\n3\n5\n", 10), "a.csv:2: \"inf\"");
	assert_contains(read_text("-Inf\n3\n5\n", 10), "a.csv:1: \"-Inf\"");
	assert_contains(read_text("#REF!\n3\n5\n", 10), "a.csv:1: \"#REF!\"");
	assert_contains(read_text("a\n#REF!\n3\n5\n", 10), "a.csv:2: \"#REF!\"");
	assert_contains(read_text("#DIV/0!,2\n9,4\n5,6\n", 10), "a.csv:1: \"#DIV/0!\"");
	assert_contains(read_text("a,b\n1,2\n3,4,5\n5,6\n", 10), "a.csv:3: the row has 3 cells");
	assert_contains(read_text("time,a\n0,2\n0.1,4\n0.2,4\nTotal,10\n", 10),
			"a.csv:5: \"Total\"");
	assert_contains(read_text("hello\n", 10), "no rows of numbers");
	assert_contains(read_text("", 10), "no rows of numbers");
}

static void shows_what_is_missing(void **state)
{
	assert_string_equal(read_text("time,a\n0,5\n0.01,6\n0.02,7\n0.05,8\n0.06,1\n", 0),
			    "100 a: 0=5 1=6 2=7 5=8 6=1");
	assert_string_equal(read_text("a,b\n9,2\nNaN,4\nNaN,NaN\n5,6\n", 10),
			    "10 a,b: 0=9,2 1=9?,4 3=5,6");
	assert_string_equal(read_text("a,b\n9,2\n3,4\n5", 10), "10 a,b: 0=9,2 1=3,4");
}

static void turns_markers_into_annotations(void **state)
{
	assert_string_equal(read_text("a,Label\n5,\n1,pu\361o\n2,pu\361o\n3,0\n4,2.0\n", 10),
			    "10 a: 0=5 1=1 2=2 3=3 4=4 [0.1+0.2 puño] [0.4+0.1 2]");
}

static void finds_the_rate_behind_rounded_times(void **state)
{
	static char text[40000] = "timestamps,TP9,AF7,AF8,TP10\n";

	for (int i = 0; i < 1000; i++)
		TEXT_APPEND(text, "%.3f,%d,0,0,0\n", 1486223115 + i / 256.0, i % 7);
	assert_contains(read_text(text, 0), "256 TP9,AF7,AF8,TP10: 0=0,0,0,0 1=1,0,0,0");
}

static void knows_openbci(void **state)
{
	char text[4096] =
		"%OpenBCI Raw EEG Data\n%Number of channels = 8\n%Sample Rate = 250.0 Hz\n";

	/* The counter wraps, and skips two. */
	for (int i = 250; i < 275; i += i == 257 ? 3 : 1)
		TEXT_APPEND(text, "%d, %d, 2, 3, 4, 5, 6, 7, 8, 0.04, 0.4, 0.2, 12:00:53.329\n",
			    i % 256, i);
	assert_contains(read_text(text, 0),
			"250 ch1,ch2,ch3,ch4,ch5,ch6,ch7,ch8: 0=250,2,3,4,5,6,7,8 ");
	assert_contains(read_text(text, 0), " 7=257,2,3,4,5,6,7,8 10=260,");
}

static void knows_brainflow(void **state)
{
	char text[4096] = "";

	for (int i = 0; i < 4; i++)
		TEXT_APPEND(text, "%d\t1\t2\t3\t%d\t9\t9\t9\t0\t0\t0\t0\t0\t1704475554.3\t%d\n",
			    i / 2, i, i == 1 ? 7 : 0);
	assert_string_equal(
		read_text(text, 0),
		"200 ch1,ch2,ch3,ch4: 0=1,2,3,0 1=1,2,3,1 2=1,2,3,2 3=1,2,3,3 [0.005+0.005 7]");
}

/* BITalino's EMG sensor has a gain of 1009, and its converter spans 3.3 V. */
static void knows_opensignals(void **state)
{
	assert_string_equal(
		read_text("# OpenSignals Text File Format. Version 1\n"
			  "# {\"20:16\": {\"device\": \"bitalino_rev\", \"sampling rate\": 1000, "
			  "\"sensor\": [\"EMGBITREV\", \"LUX\"], \"resolution\": [4, 1, 10, 6], "
			  "\"column\": [\"nSeq\", \"I1\", \"A1\", \"A5\"]}}\n# EndOfHeader\n"
			  "14\t0\t512\t3\t\n15\t0\t768\t3\t\n0\t0\t0\t3\t\n2\t0\t512\t3\t\n",
			  0),
		"1000 A1: 0=0 1=817.641 2=-1635.28 4=0");
	assert_contains(read_text("# OpenSignals Text File Format\n# {\"a\": [\n1\t2\n", 0),
			"its header");
}

static void a_file_cut_at_any_byte_is_read_or_refused(void **state)
{
	const char *text =
		"# rate: 100\ntime;\"a (mV)\";b (mV);label\n0;1,5;2;x\n0,01;3;4;\n0,02;5;6;y\n";

	for (size_t size = 0; size <= strlen(text); size++) {
		const char *said = describe(test_file("a.csv", text, size), 0, NULL);

		if (size >= (size_t)(strstr(text, "0,02") - text))
			assert_contains(said, "100 a,b: 0=1500,2000 1=3000,4000");
		else if (!strstr(said, "100 "))
			assert_contains(said, "a.csv");
	}
}

/* The sanitizers judge this one. */
static void survives_damage_anywhere(void **state)
{
	static const char *const texts[] = {
		"# rate: 100\ntime;\"a (mV)\";b;label\ns;;uV;\n0;1,5;2;x\n0,01;3;4;\n0,05;5;6;y\n",
		"%OpenBCI\n%Number of channels = 8\n%Sample Rate = 250\n0, 1, 2, 12:00:53.3\n1, 3, "
		"4, 12:00:53.4\n",
		"# OpenSignals\n# {\"a\": {\"sampling rate\": 100, \"sensor\": [\"EMG\"], "
		"\"resolution\": [4, 10], "
		"\"column\": [\"n\", \"A1\"]}}\n1\t512\n2\t9\n",
		"0 1e3 5\n1 2 6\n2 9 1\n3 2 2\n",
	};
	static const char alphabet[] = "09e-.,;\t\n \"#([{:\xb5";
	struct random random = { test_seed(1) };

	for (int round = 0; round < 1200; round++) {
		char text[256];

		TEXT_COPY(text, texts[round % ARRAY_SIZE(texts)]);
		for (int change = 0; change <= round % 5; change++)
			text[random_below(&random, strlen(text))] =
				alphabet[random_below(&random, strlen(alphabet))];
		assert_contains(read_text(text, round % 3 ? 0 : 100), ":");
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(reads_a_table_however_it_was_saved),
		cmocka_unit_test(reads_a_table_with_no_header),
		cmocka_unit_test(asks_for_what_is_ambiguous),
		cmocka_unit_test(names_the_line_that_is_wrong),
		cmocka_unit_test(shows_what_is_missing),
		cmocka_unit_test(turns_markers_into_annotations),
		cmocka_unit_test(finds_the_rate_behind_rounded_times),
		cmocka_unit_test(knows_openbci),
		cmocka_unit_test(knows_brainflow),
		cmocka_unit_test(knows_opensignals),
		cmocka_unit_test(a_file_cut_at_any_byte_is_read_or_refused),
		cmocka_unit_test(survives_damage_anywhere),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
