// SPDX-License-Identifier: GPL-2.0-or-later
#include "support/test.h"

#include "base/alloc.h"
#include "base/text.h"
#include "config/files.h"

static struct error error;

static void every_default_parses_and_is_explained(void **state)
{
	struct settings settings;

	for (struct setting_place place = {}; setting_next(&place);) {
		assert_works(setting_parse(&place, place.setting->fallback, &settings, &error));
		assert_true(text_ends_with(place.setting->help, "."));
		assert_true(place.setting->size <= SETTING_VALUE_SIZE);
	}
}

static void expect_sample(const void *text, size_t size)
{
	_cleanup_(assignments_clear) struct assignments list = {};

	assert_works(settings_read_file(test_file("sample.conf", text, size), &list, &error));
	assert_int_equal(list.count, 2);
	assert_string_equal(assignments_get(&list, "Input.Sensitivity"), "7.5");
	assert_string_equal(assignments_get(&list, "Input2.Name"), "ñ");
}

static void files_read_the_same_however_saved(void **state)
{
	const char *const texts[] = {
		"[Input]\nSensitivity=7.5\n[Input2]\nName=ñ\n",
		"\ufeff[Input]\r\nSensitivity=7,5 # raised\r\n[Input2]\r\nName=\"ñ\"",
		"# caf\xe9\r[INPUT1]\r  sensitivity = 7.5 ; a remark\r\r [ input2 "
		"]\r\tname=ñ\u00a0\r",
	};
	const uint16_t wide[] = u"\ufeff[Input]\r\nSensitivity=7.5\r\n[Input2]\r\nName=ñ\r\n";
	char swapped[sizeof(wide)];

	for (size_t i = 0; i < ARRAY_SIZE(texts); i++)
		expect_sample(texts[i], strlen(texts[i]));
	expect_sample(wide, sizeof(wide) - 2);
	expect_sample(wide + 1, sizeof(wide) - 4);
	swab(wide, swapped, sizeof(wide));
	expect_sample(swapped, sizeof(wide) - 2);
}

static void mistakes_name_line_cause_and_cure(void **state)
{
	const char *const cases[][2] = {
		{ "[Input]\n\nSensitivity=11\n",
		  "bad.conf:3: Input.Sensitivity cannot be \"11\". Use a" },
		{ "[Input]\nSensitivity=nan\n", "bad.conf:2: Input.Sensitivity cannot be" },
		{ "[Source]\nRate=1000.5\n", "Use a whole number" },
		{ "[Source]\nLeadOff=maybe\n", "Use yes or no" },
		{ "[General]\nLanguage=fr\n", "Use en or es" },
		{ "[Input]\nColour=red\n",
		  "bad.conf:2: there is no setting \"Input.Colour\". Use one" },
		{ "[Input7]\nName=x\n", "one of these sections: General" },
		{ "Sensitivity=3\n", "bad.conf:1: Sensitivity is in no section" },
		{ "[Input]\nSensitivity\n", "bad.conf:2: this is neither" },
		{ "[Input]\nName=caf\xe9\n", "Save it as UTF-8" },
		{ "[General]\nVersion=2\n", "Upgrade bioinput" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		_cleanup_(assignments_clear) struct assignments list = {};

		assert_refused(
			settings_read_file(test_text_file("bad.conf", cases[i][0]), &list, &error),
			cases[i][1]);
	}
}

static void oversized_files_are_refused(void **state)
{
	static char text[SETTINGS_MAX_BYTES + 2];
	struct assignments list = {};

	memset(text, '\n', sizeof(text) - 1);
	assert_refused(settings_read_file(test_text_file("big.conf", text), &list, &error),
		       "256 KiB");
	memset(text, 'x', 300);
	assert_refused(settings_read_file(test_text_file("big.conf", text), &list, &error),
		       "longer");
}

static void what_is_saved_reads_back(void **state)
{
	const char *const changes[] = { "Source.Labels=\"a\";b # c", "Input3.Gain=2.25",
					"Input.Name=", "General.Language=es", "Source.LeadOff=no" };
	_cleanup_(assignments_clear) struct assignments saved = {}, read = {};
	_cleanup_(freep) char *text = NULL;

	for (size_t i = 0; i < ARRAY_SIZE(changes); i++)
		assert_works(assignments_add(&saved, changes[i], &error));
	assert_refused(assignments_add(&saved, "Source.Labels=a ;b", &error), "semicolon");
	assert_refused(assignments_add(&saved, "Source.Labels=a\n[Input]", &error), "one line");
	text = settings_to_text(&saved);
	assert_works(settings_read_file(test_text_file("saved.conf", text), &read, &error));
	assert_int_equal(read.count, saved.count);
	for (size_t i = 0; i < saved.count; i++)
		assert_string_equal(assignments_get(&read, saved.items[i].name),
				    saved.items[i].value);
}

static void good_lines_outlast_bad_ones_which_are_saved_again(void **state)
{
	_cleanup_(assignments_clear) struct assignments list = {}, again = {};
	_cleanup_(mistakes_clear) struct mistakes mistakes = {}, later = {};
	_cleanup_(freep) char *text = NULL;

	settings_salvage_file(test_text_file("mixed.conf",
					     "[Source]\nrate=fast\nrubbish\nHue=red\n"
					     "Gain=6\n[Input\nGain=2\n[Scan]\nStep=3\n"),
			      &list, &mistakes);
	assert_int_equal(mistakes.count, 4);
	assert_contains(mistakes.items[1].cause.message, "mixed.conf:3: this is neither");
	/* The line under the broken heading must not land in [Source]. */
	assert_string_equal(assignments_get(&list, "Source.Gain"), "6");
	assert_string_equal(assignments_get(&list, "Scan.Step"), "3");

	text = settings_to_text(&list);
	settings_salvage_file(test_text_file("mixed.conf", text), &again, &later);
	assert_int_equal(again.count, 4);
	assert_non_null(mistakes_find(&later, "Source.Rate", "fast"));
	assert_non_null(mistakes_find(&later, "Source.Hue", "red"));
}

static void layers_go_over_the_profile(void **state)
{
	_cleanup_(assignments_clear) struct assignments files = {}, unit = {};
	struct mistakes mistakes = {};
	struct settings settings;

	setenv("CONFIGURATION_DIRECTORY", test_folder(), true);
	setenv("BIOINPUT_INPUT_DEADZONE", "0.4", true);
	test_text_file("profiles/own.conf",
		       "[Input]\nName=a\nGain=2\nSensitivity=2\nDeadZone=0.2\n");
	test_text_file("bioinput.conf", "[General]\nProfile=own\n[Input]\nGain=3\nSensitivity=3\n");
	test_text_file("bioinput.conf.d/20-b.conf", "[Input]\nSensitivity=9\n");
	test_text_file("bioinput.conf.d/10-a.conf", "[Input]\nSensitivity=8\nDeadZone=0.3\n");

	assert_works(settings_read_configuration(&files, &error));
	assignments_from_environment(&unit, &mistakes);
	assert_int_equal(mistakes.count, 0);
	assert_works(assignments_resolve((const struct assignments *[]){ &files, &unit, NULL },
					 &settings, &error));
	assert_string_equal(settings.inputs[0].name, "a");
	assert_near(settings.inputs[0].gain, 3, 0);
	assert_near(settings.inputs[0].sensitivity, 9, 0);
	assert_near(settings.inputs[0].dead_zone, 0.4, 0);
}

static void drop_ins_that_cannot_be_listed_are_reported(void **state)
{
	_cleanup_(assignments_clear) struct assignments list = {};
	_cleanup_(freep) char *folder = xasprintf("%s/other", test_folder());

	setenv("CONFIGURATION_DIRECTORY", folder, true);
	assert_works(settings_read_configuration(&list, &error));
	test_text_file("other/bioinput.conf.d", "[Input]\nSensitivity=9\n");
	assert_refused(settings_read_configuration(&list, &error), "bioinput.conf.d: cannot open");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_default_parses_and_is_explained),
		cmocka_unit_test(files_read_the_same_however_saved),
		cmocka_unit_test(mistakes_name_line_cause_and_cure),
		cmocka_unit_test(oversized_files_are_refused),
		cmocka_unit_test(what_is_saved_reads_back),
		cmocka_unit_test(good_lines_outlast_bad_ones_which_are_saved_again),
		cmocka_unit_test(layers_go_over_the_profile),
		cmocka_unit_test(drop_ins_that_cannot_be_listed_are_reported),
	};

	return cmocka_run_group_tests_name("settings", tests, NULL, NULL);
}
