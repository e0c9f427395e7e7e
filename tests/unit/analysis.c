// SPDX-License-Identifier: GPL-2.0-or-later
/* Figures are compared with SciPy's in tests/analysis/; these run under the sanitizers. */
#include "analysis/analysis.h"

#include "analysis/report.h"
#include "analysis/survey.h"
#include "analysis/wavelet.h"
#include "base/json.h"
#include "base/text.h"
#include "support/seed.h"
#include "support/test.h"
#include "support/trials.h"

static struct error error;

static struct findings findings_of(const char *path)
{
	_cleanup_(excerpt_closep) struct excerpt *excerpt = NULL;
	struct excerpt_options options = { .path = path, .reading.channels = "1" };
	struct findings found;
	struct survey survey;

	assert_works(excerpt_open(&options, &excerpt, &error));
	assert_works(survey_all(excerpt, &survey, &error));
	found = survey_findings(&survey);
	survey_destroy(&survey);
	return found;
}

static void finds_hum_off_its_nominal_frequency(void **state)
{
	struct findings found =
		findings_of(test_generator(1, "channels=1,kind=rest,mains=61.1,hum=40"));

	assert_near(found.hum.hz, 61.1, 0.02);
	assert_near(found.hum.rms, 40, 0.4);
}

static void finds_the_persons_own_alpha(void **state)
{
	assert_near(findings_of(test_generator(1, "channels=1,kind=alpha,peak=8.7,amplitude=10"))
			    .alpha.hz,
		    8.7, 0.2);
}

static void finds_nothing_where_there_is_nothing(void **state)
{
	static const char *const kinds[] = { "alpha,amplitude=0", "als,rate=250", "emg,rate=250" };
	unsigned int trial = trial_number();
	struct findings found;
	char keys[128];

	snprintf(keys, sizeof(keys), "channels=1,hum=0,seconds=%u,kind=%s", 2 + trial / 3,
		 kinds[trial % 3]);
	found = findings_of(test_generator(0, keys));
	if (!isnan(found.alpha.hz) || !isnan(found.hum.hz))
		trial_miss("%s has alpha at %g or hum at %g", keys, found.alpha.hz, found.hum.hz);
}

static void wavelet_packets_share_out_all_the_power(void **state)
{
	static const struct band tiles[] = {
		{ 0, 8 }, { 8, 12 }, { 12, 13 }, { 13, 30 }, { 30, 128 }
	};

	for (int step = 0; step < 512; step++) {
		double sum = 0;

		for (size_t i = 0; i < ARRAY_SIZE(tiles); i++)
			sum += wavelet_share(tiles[i], step / 4.0);
		assert_near(sum, 1, 1e-9);
	}
	assert_true(wavelet_share(tiles[1], 10) > 0.95);
	assert_near(wavelet_share(tiles[1], 12), 0.5, 0.01);
	assert_true(wavelet_share(tiles[1], 20) < 0.02);
}

static json_object *analyse(const char *name, const struct analysis_options *options)
{
	_cleanup_(freep) char *text = NULL;
	json_object *root;
	size_t size;
	struct results results = { .to = open_memstream(&text, &size), .style = RESULTS_JSON };

	assert_works(analysis_run(name, options, &results, &error));
	fclose(results.to);
	assert_works(json_parse(name, text, size, &root, &error));
	return root;
}

static void every_analysis_gives_rows(void **state)
{
	static const char *const names[] = { "summary",	 "emg",		"features", "bands",
					     "spectrum", "spectrogram", "wavelet",  "erd" };
	struct analysis_options options = analysis_defaults();

	options.excerpt.path = test_generator(1, "channels=2,rate=250,seconds=10");
	options.excerpt.montage = "bipolar";
	options.max_hz = 20;
	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		_json_ json_object *root = analyse(names[i], &options);
		json_object *rows = json_member(root, "rows", json_type_array);

		assert_string_equal(json_text(json_object_array_get_idx(rows, 0), "channel"),
				    "ch1-ch2");
	}
}

static void spans_start_where_they_are_asked_to(void **state)
{
	struct analysis_options options = analysis_defaults();
	_json_ json_object *root = NULL;
	json_object *rows;

	options.excerpt =
		(struct excerpt_options){ test_generator(1, "channels=1"), .start = 2, .end = 5.5 };
	options.every = 1;
	options.mains_hz = 50;
	root = analyse("emg", &options);
	rows = json_member(root, "rows", json_type_array);
	assert_int_equal(json_length(rows), 4);
	assert_near(json_number(json_object_array_get_idx(rows, 1), "start", 0), 3, 0);
	assert_near(json_number(json_object_array_get_idx(rows, 1), "rms", 0), 200, 25);
	assert_near(json_number(json_object_array_get_idx(rows, 3), "rms", 0), 5, 1);
	assert_near(json_number(json_object_array_get_idx(rows, 3), "end", 0), 5.5, 0);
}

static void assert_reports(const char *path)
{
	struct report_options options = { .person = "\xff<b>\uffff",
					  .language = language_find("es"),
					  .reading.quiet = true };
	_cleanup_(freep) char *pdf = NULL;
	size_t size;

	assert_works(report_make(path, &options, &pdf, &size, &error));
	assert_memory_equal(pdf, "%PDF", 4);
}

static void reports_on_awkward_recordings(void **state)
{
	assert_reports(test_generator(1, "seconds=0.002,channels=1"));
	assert_reports(test_generator(1, "seconds=3,kind=rest,channels=1,noise=0,hum=0,drift=0"));
	assert_reports(test_generator(1, "seconds=2,kind=alpha,channels=40,rate=100"));
	assert_reports(test_text_file("holes.csv",
				      "time,a (uV),b (mV)\n"
				      "0,1,NaN\n0.01,2,NaN\n0.02,1,NaN\n90,5,NaN\n90.01,1,NaN\n"));
}

/* Fontconfig keeps its caches until the process ends. */
const char *__lsan_default_suppressions(void);
const char *__lsan_default_suppressions(void)
{
	return "leak:libfontconfig\n";
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(finds_hum_off_its_nominal_frequency),
		cmocka_unit_test(finds_the_persons_own_alpha),
		/* Measured: 22497 of 22500. */
		rate_test(finds_nothing_where_there_is_nothing, 88, 90),
		cmocka_unit_test(wavelet_packets_share_out_all_the_power),
		cmocka_unit_test(every_analysis_gives_rows),
		cmocka_unit_test(spans_start_where_they_are_asked_to),
		cmocka_unit_test(reports_on_awkward_recordings),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
