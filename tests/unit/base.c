// SPDX-License-Identifier: GPL-2.0-or-later
#include "support/test.h"

#include "base/alloc.h"
#include "base/file.h"
#include "base/json.h"
#include "base/text.h"

static struct error error;

static void every_character_survives_utf8(void **state)
{
	for (int32_t character = 1; character <= 0x10ffff; character += 7) {
		char text[UTF8_MAX + 1] = "";
		const char *at = text;

		utf8_encode(character, text);
		assert_int_equal(utf8_next(&at), (character & ~0x7ff) == 0xd800 ? -1 : character);
	}
	assert_false(utf8_is_valid("\xc0\x80"));
	assert_false(utf8_is_valid("\xe2\x82"));
}

static void text_is_cut_between_characters(void **state)
{
	char text[4];

	assert_false(TEXT_COPY(text, "ab\u00f1"));
	assert_string_equal(text, "ab");
	TEXT_APPEND(text, "%s", "\u00f1");
	assert_string_equal(text, "ab");
}

static void messages_carry_no_control_codes(void **state)
{
	assert_int_equal(fail(&error, EINVAL, "%s", "a\033[2J\xff\u00f1"), -EINVAL);
	assert_string_equal(error.message, "a?[2J?\u00f1");
}

static void numbers_are_whole_strings(void **state)
{
	const char *const wrong[] = { "", "1x", "0x10", "inf", "1,2,3", "1.2,3", "1e999" };
	double number;

	assert_true(text_to_number(" -1,5e1 ", &number));
	assert_near(number, -15, 0);
	assert_true(text_to_number("\u22122", &number));
	assert_near(number, -2, 0);
	for (size_t i = 0; i < ARRAY_SIZE(wrong); i++)
		assert_false(text_to_number(wrong[i], &number));
}

static void json_is_read_as_saved_and_within_limits(void **state)
{
	const uint16_t wide[] = u"\ufeff{\"a\": \"\u00f1\"}";
	_cleanup_(freep) char *many = new0(char, JSON_MAX_VALUES + 1);
	_json_ json_object *object = NULL;
	json_object *none;

	assert_works(json_parse("f", (const char *)wide, sizeof(wide) - 2, &object, &error));
	assert_string_equal(json_text(object, "a"), "\u00f1");
	assert_refused(json_parse("f", "{\n\n\"a\" 1}", 9, &none, &error), "f:3: not valid JSON");
	memset(many, '[', JSON_MAX_VALUES + 1);
	assert_refused(json_parse("f", many, 100, &none, &error), "too deep");
	assert_refused(json_parse("f", many, JSON_MAX_VALUES + 1, &none, &error), "more than");
}

static void files_are_replaced_whole(void **state)
{
	const char *path = test_text_file("file", "the old text");
	_cleanup_(freep) char *text = NULL;
	size_t size;

	assert_works(file_replace(path, "new", 3, 0600, &error));
	assert_refused(file_read(path, 2, &text, &size, &error), "larger than");
	assert_works(file_read(path, 3, &text, &size, &error));
	assert_string_equal(text, "new");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_character_survives_utf8),
		cmocka_unit_test(text_is_cut_between_characters),
		cmocka_unit_test(messages_carry_no_control_codes),
		cmocka_unit_test(numbers_are_whole_strings),
		cmocka_unit_test(json_is_read_as_saved_and_within_limits),
		cmocka_unit_test(files_are_replaced_whole),
	};

	return cmocka_run_group_tests_name("base", tests, NULL, NULL);
}
