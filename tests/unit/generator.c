// SPDX-License-Identifier: GPL-2.0-or-later
#include "recording/recording.h"
#include "support/seed.h"
#include "support/test.h"

#define CLEAN(keys) \
	test_generator(1, "channels=2,noise=0,hum=0,offset=0,drift=0,background=0," keys)

static struct error error;

struct measure {
	double rms, peak, busy; /* @busy is the share of samples over a tenth of the RMS */
};

static struct measure measure(const char *path, size_t channel, double start, double end)
{
	_cleanup_(recording_closep) struct recording *recording = NULL;
	struct measure found = { 0 };
	static double values[40000];
	struct frame frame;
	size_t count;

	assert_works(recording_open(path, NULL, &recording, &error));
	count = (end - start) * recording_format(recording)->rate;
	recording_skip_to(recording, start);
	for (size_t i = 0; i < count; i++) {
		assert_int_equal(recording_read(recording, &frame, &error), 1);
		values[i] = fabs(frame.values[channel]);
		found.rms = hypot(found.rms, values[i] / sqrt(count));
		found.peak = MAX(found.peak, values[i]);
	}
	for (size_t i = 0; i < count; i++)
		found.busy += (values[i] > found.rms / 10) / (double)count;
	return found;
}

static void a_seed_fixes_the_signal(void **state)
{
	assert_near(measure(test_generator(7, ""), 0, 3, 4).rms,
		    measure(test_generator(7, ""), 0, 3, 4).rms, 0);
	assert_true(measure(test_generator(7, ""), 0, 3, 4).rms !=
		    measure(test_generator(1, ""), 0, 3, 4).rms);
}

static void sizes_are_as_asked_at_any_rate(void **state)
{
	assert_near(measure(CLEAN("rate=200,length=15,period=20"), 0, 4, 18).rms, 200, 10);
	assert_near(measure(CLEAN("rate=4000,length=9,period=20"), 0, 4, 12).rms, 200, 10);
	assert_near(measure(CLEAN("kind=rest,noise=7"), 0, 0, 5).rms, 7, 0.3);
	assert_near(measure(CLEAN("kind=rest,hum=100"), 0, 0, 1).rms, 102.3, 0.1);
	assert_near(measure(CLEAN("kind=alpha,amplitude=30"), 1, 16, 20).rms, 30, 2);
}

static void only_active_channels_contract_and_only_on_time(void **state)
{
	assert_near(measure(CLEAN("active=2"), 0, 0, 8).peak, 0, 0);
	assert_near(measure(CLEAN("active=2"), 1, 0, 3).peak, 0, 0);
	assert_true(measure(CLEAN("active=1,2"), 1, 3, 3.05).rms > 80);
	assert_true(measure(CLEAN("active=2"), 1, 4.05, 6).rms < 1);
	assert_true(measure(CLEAN("seconds=0"), 0, 30, 31).rms > 150);
}

static void als_gives_separate_spikes(void **state)
{
	struct measure spikes = measure(CLEAN("kind=als"), 0, 3, 4);

	assert_true(spikes.peak > 380 && spikes.busy < 0.5);
	assert_true(measure(CLEAN(""), 0, 3, 4).busy > 0.85);
}

static void muscles_fade_and_electrodes_dry(void **state)
{
	assert_near(measure(CLEAN("seconds=19,fade=0.25"), 0, 18, 19).rms, 54, 8);
	assert_near(measure(CLEAN("kind=rest,noise=10,drying=2"), 0, 19, 20).rms, 29.5, 2);
}

static void follows_a_script(void **state)
{
	_cleanup_(recording_closep) struct recording *recording = NULL;
	const struct annotation *marks;
	char path[600];
	size_t count;

	snprintf(path, sizeof(path), "%s%s", CLEAN("script="),
		 test_text_file("script.txt", "4\t9\t1:0.5+2 both\r\n1 2,5 2\n5\t6\t1\n"));
	assert_near(measure(path, 0, 0, 4).peak, 0, 0);
	assert_near(measure(path, 1, 1.1, 2.5).rms, 200, 25);
	assert_near(measure(path, 0, 5.1, 6).rms, 200, 25);
	assert_near(measure(path, 0, 6.1, 9).rms, 100, 10);
	assert_works(recording_open(path, NULL, &recording, &error));
	assert_works(recording_annotations(recording, &marks, &count, &error));
	assert_int_equal(count, 3);
	assert_string_equal(marks[1].text, "both");
	assert_near(recording_details(recording)->seconds, 11, 0);

	test_text_file("script.txt", "1\t2\t1\n3\t4\t9\n");
	assert_refused(recording_open(path, NULL, &recording, &error),
		       "script.txt:2: \"9\" names no channel");
	test_text_file("script.txt", "1\t2\t1:\f0.5 fist\n");
	assert_refused(recording_open(path, NULL, &recording, &error),
		       "script.txt:1: \"1:?0.5 fist\" names no channel");
}

static void refuses_wrong_keys(void **state)
{
	struct recording *recording;

	assert_refused(recording_open("generator:sead=1", NULL, &recording, &error),
		       "seed, seconds");
	assert_refused(recording_open("generator:rate=5", NULL, &recording, &error), "from 100");
	assert_refused(recording_open("generator:kind=ecg", NULL, &recording, &error), "emg, als");
	assert_refused(recording_open("generator:length=9", NULL, &recording, &error), "period=9");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_seed_fixes_the_signal),
		cmocka_unit_test(sizes_are_as_asked_at_any_rate),
		cmocka_unit_test(only_active_channels_contract_and_only_on_time),
		cmocka_unit_test(als_gives_separate_spikes),
		cmocka_unit_test(muscles_fade_and_electrodes_dry),
		cmocka_unit_test(follows_a_script),
		cmocka_unit_test(refuses_wrong_keys),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
