// SPDX-License-Identifier: GPL-2.0-or-later
#include "support/test.h"

#include <glob.h>
#include <sys/stat.h>

#include "base/alloc.h"
#include "base/file.h"
#include "base/format.h"
#include "base/text.h"
#include "calibration/profiles.h"
#include "content/content.h"
#include "control/loaded.h"
#include "control/words/predictor.h"
#include "support/allocations.h"

#define BEFORE "msgid \"Before\"\nmsgstr \"1\"\n\n"
#define AFTER "\n\nmsgid \"After\"\nmsgstr \"2\"\n"
#define _catalogue_ _cleanup_(catalogue_clear)

static struct error error;

static const struct language *add_language(const char *code, const char *text)
{
	_cleanup_(freep) char *name = xasprintf("languages/%s.po", code);

	test_text_file(name, text);
	return language_find(code);
}

static void shipped_catalogues_are_read_whole(void **state)
{
	glob_t files;

	assert_int_equal(glob("daemon/data/languages/*.po", 0, NULL, &files), 0);
	for (size_t i = 0; i < files.gl_pathc; i++) {
		_catalogue_ struct catalogue catalogue = {};

		assert_works(catalogue_read(files.gl_pathv[i], &catalogue, &error));
	}
	globfree(&files);
	assert_string_equal(translate(language_find("es"), "Help!"), "¡Ayuda!");
}

static void what_translators_tools_write_is_understood(void **state)
{
	const struct language *language = add_language(
		"qaa",
		"\ufeffmsgid \"\"\r\nmsgstr \"Language: qaa\\n\"\r\n\r\n"
		"#: a.c\n#, c-format\nmsgid \"\"\n\"Two \"\n\"lines\"\nmsgstr "
		"\"a\\n\"\n\"\\\"\\\\\"\n"
		"msgctxt \"verb\"\nmsgid \"Mark\"\nmsgstr \"to mark\"\n"
		"msgid \"Mark\"\nmsgstr \"a mark\"\n"
		"#, fuzzy, c-format\n#| msgid \"Old\"\nmsgid \"Unsure\"\nmsgstr \"guess\"\n\n"
		"msgid \"Empty\"\nmsgstr \"\"\n\n"
		"#, fuzzy\n#~ msgid \"Gone\"\n#~ msgstr \"gone\"\n\n"
		"msgid \"%s has %d\"\nmsgstr \"%2$d%% in %1$s\"");
	char text[40] = "";

	assert_int_equal(language_catalogue(language)->count, 4);
	assert_string_equal(translate(language, "Two lines"), "a\n\"\\");
	assert_string_equal(translate(language, NC_("verb", "Mark")), "to mark");
	assert_string_equal(translate(language, "Mark"), "a mark");
	assert_string_equal(translate(language, NC_("other", "Mark")), "Mark");
	assert_string_equal(translate(language, "Unsure"), "Unsure");
	assert_string_equal(translate(language, "Empty"), "Empty");
	assert_string_equal(translate(language, ""), "");
	TEXT_APPEND(text, translate(language, "%s has %d"), "it", 7);
	assert_string_equal(text, "7% in it");
	assert_string_equal(language_name(language), "qaa");
}

static void damage_is_named_and_costs_only_its_message(void **state)
{
	_cleanup_(freep) char *long_one =
		xasprintf("msgid \"a\"\nmsgstr \"%*s\"", CATALOGUE_MAX_TEXT + 1, "");
	const char *const cases[][2] = {
		{ "msgid \"a\"\nmsgstr \"b", "bad.po:5: the line must end at its closing quote" },
		{ "msgid \"a\"\nmsgstr \"b\" c", "bad.po:5: the line must end" },
		{ "msgid \"a\"\nmsgstr \"b\\", "bad.po:5: a backslash" },
		{ "msgid \"a\"\nmsgstr \"\\0\"", "bad.po:5: a backslash" },
		{ "msgid \"a\"\nmsgstr b", "bad.po:5: this is no msgctxt" },
		{ "msgid \"a\"\nmsgid_plural \"b\"\nmsgstr[0] \"c\"", "bad.po:5: this is no" },
		{ "msgid \"a\"", "bad.po:4: no msgstr follows" },
		{ "msgstr \"b\"", "bad.po:4: msgstr has no msgid" },
		{ "<<<<<<< HEAD", "bad.po:4: this belongs to no message" },
		{ "msgid \"a\"\nmsgstr \"caf\xe9\"", "bad.po:5: this is not plain UTF-8" },
		{ "msgid \"a\"\nmsgstr \"\033[2J\"", "bad.po:5: this is not plain UTF-8" },
		{ "msgid \"a\"\nmsgstr \"\xef\xbf\xbf\"", "bad.po:5: this is not plain UTF-8" },
		{ "msgid \"%d\"\nmsgstr \"%s\"", "bad.po:5: its % conversions differ" },
		{ long_one, "bad.po:5: the text is too long" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		_cleanup_(freep) char *text = xasprintf(BEFORE "%s" AFTER, cases[i][0]);
		_catalogue_ struct catalogue catalogue = {};

		assert_refused(catalogue_read(test_text_file("bad.po", text), &catalogue, &error),
			       cases[i][1]);
		assert_int_equal(catalogue.count, 2);
		assert_string_equal(catalogue_find(&catalogue, "Before"), "1");
		assert_string_equal(catalogue_find(&catalogue, "After"), "2");
	}
}

static void expect_too_much(const char *piece, size_t times, const char *complaint)
{
	_cleanup_(freep) char *text = new0(char, strlen(piece) * times + 1);
	_catalogue_ struct catalogue catalogue = {};
	char *end = text;

	for (size_t i = 0; i < times; i++)
		end = stpcpy(end, piece);
	assert_refused(catalogue_read(test_text_file("big.po", text), &catalogue, &error),
		       complaint);
	assert_true(catalogue.count <= CATALOGUE_MAX_MESSAGES);
}

static void sizes_are_limited(void **state)
{
	expect_too_much(BEFORE, CATALOGUE_MAX_MESSAGES + 1, "too many messages");
	expect_too_much("# remark\n", CATALOGUE_MAX_BYTES / 8, "larger than 1024 KiB");
}

static void a_translation_must_take_the_same_values(void **state)
{
	const char *const good[] = { "%s%.1f", "%2$.1f %1$s", "%% %s %.1f %%" };
	const char *const bad[] = {
		"",	    "%s",	"%.1f %s",     "%s %.1f %s", "%s %.1f %n",  "%s %.1f %",
		"%s %.1Lf", "%s %.*f",	"%1$s %.1f",   "%1$s %1$s",  "%1$s %3$.1f", "%99999s %.1f",
		"%s %.1",   "%ls %.1f", "%2$s %1$.1f",
	};

	for (size_t i = 0; i < ARRAY_SIZE(good); i++)
		assert_true(formats_agree("%s is %.1f", good[i]));
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		assert_false(formats_agree("%s is %.1f", bad[i]));
}

static void values_are_found_again_in_printed_text(void **state)
{
	const char *format = "%s: over %d MiB.";
	struct format_values values;
	char text[40] = "";

	assert_int_equal(format_match(format, "a: %n.obz: over 8 MiB.", &values), 12);
	format_fill(text, sizeof(text), "%2$d < %1$s!", &values);
	assert_string_equal(text, "8 < a: %n.obz!");
	assert_int_equal(format_match(format, "a: over many MiB.", &values), 0);
	assert_int_equal(format_match(format, "a: over 8 MiB. More.", &values), 0);
	assert_int_equal(format_match(format, "a: over ", &values), 0);
	assert_int_equal(format_match("Done.", "Done. Not.", &values), 0);
}

static void the_setting_takes_any_language_that_has_a_file(void **state)
{
	char value[SETTING_VALUE_SIZE], tag[LANGUAGE_CODE_SIZE];
	const char *const refused[] = { "fr", "", "../es", "es.po", "es_", "qaf" };
	_cleanup_(freep) char *pipe = xasprintf("%s/languages/qaf.po", test_folder());
	struct setting_place place;
	struct settings settings;

	settings_init(&settings);
	assert_works(setting_find("General.Language", &place, &error));
	assert_works(setting_parse(&place, "ES", &settings, &error));
	setting_format(&place, &settings, value);
	assert_string_equal(value, "es");
	assert_works(setting_parse(&place, "En", &settings, &error));
	assert_ptr_equal(settings.general.language, LANGUAGE_ENGLISH);

	add_language("ast_ES", "\x01 not a catalogue at all");
	assert_works(setting_parse(&place, "AST_es", &settings, &error));
	assert_string_equal(translate(settings.general.language, "Help!"), "Help!");
	language_tag(settings.general.language, tag);
	assert_string_equal(tag, "ast-ES");

	/* Opening it would wait for ever. */
	assert_int_equal(mkfifo(pipe, 0600), 0);
	for (size_t i = 0; i < ARRAY_SIZE(refused); i++)
		assert_refused(setting_parse(&place, refused[i], &settings, &error),
			       "Use en, ast_ES, es");
}

static void a_locale_names_its_language(void **state)
{
	const struct language *regional = add_language("es_MX", "");

	assert_ptr_equal(language_of_locale("es_MX.UTF-8"), regional);
	assert_ptr_equal(language_of_locale("es_ES@euro"), language_find("es"));
	assert_null(language_of_locale("C.UTF-8"));
}

static void an_edit_is_read_and_old_text_stays_valid(void **state)
{
	const struct language *old = add_language("qab", BEFORE);
	const char *shown = translate(old, "Before");

	assert_ptr_equal(language_find("qab"), old);
	assert_string_equal(translate(add_language("qab", AFTER), "After"), "2");
	assert_string_equal(shown, "1");
}

static void a_catalogue_alone_gets_english_boards_and_words(void **state)
{
	struct content *content;
	struct settings settings;

	add_language("qac", "msgctxt \"dictionary for prediction\"\nmsgid \"en_US\"\nmsgstr \"/\"");
	settings_init(&settings);
	assert_works(settings_set(&settings, "General.Language", "qac", &error));
	assert_works(content_load(&settings, NULL, &content, &error));
	assert_string_equal(content->phrases->name, "Phrases");
	assert_true(content->morse_keys.count > 0);
	assert_true(content->predictor->lexicon.count > 0);
	content_free(content);
}

static void a_profiles_own_title_wins_over_the_catalogue(void **state)
{
	static struct profiles profiles;

	test_text_file("profiles/mine.conf",
		       "# Title[es]: Propio\n# Title: Menu\n# About: Keyboard\n# About[fr]: Non\n");
	profiles_list(language_find("es"), &profiles);
	assert_string_equal(profiles_find(&profiles, "mine")->title, "Propio");
	assert_string_equal(profiles_find(&profiles, "mine")->about, "Teclado");
	assert_string_equal(profiles_find(&profiles, "talk")->title, "Un músculo habla");
	profiles_list(LANGUAGE_ENGLISH, &profiles);
	assert_string_equal(profiles_find(&profiles, "mine")->title, "Menu");
}

static void looking_up_allocates_nothing(void **state)
{
	const struct language *language = language_find("es");
	size_t before = allocations_so_far();

	assert_string_equal(translate(language, "Menu"), "Menú");
	assert_string_equal(translate(language, "Not there"), "Not there");
	assert_int_equal(allocations_so_far(), before);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(shipped_catalogues_are_read_whole),
		cmocka_unit_test(what_translators_tools_write_is_understood),
		cmocka_unit_test(damage_is_named_and_costs_only_its_message),
		cmocka_unit_test(sizes_are_limited),
		cmocka_unit_test(a_translation_must_take_the_same_values),
		cmocka_unit_test(values_are_found_again_in_printed_text),
		cmocka_unit_test(the_setting_takes_any_language_that_has_a_file),
		cmocka_unit_test(a_locale_names_its_language),
		cmocka_unit_test(an_edit_is_read_and_old_text_stays_valid),
		cmocka_unit_test(a_catalogue_alone_gets_english_boards_and_words),
		cmocka_unit_test(a_profiles_own_title_wins_over_the_catalogue),
		cmocka_unit_test(looking_up_allocates_nothing),
	};

	setenv("CONFIGURATION_DIRECTORY", test_folder(), true);
	setenv("STATE_DIRECTORY", test_folder(), true);
	return cmocka_run_group_tests(tests, NULL, NULL);
}
