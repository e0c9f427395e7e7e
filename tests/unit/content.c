// SPDX-License-Identifier: GPL-2.0-or-later
#include "content/content.h"
#include "content/learned-words.h"

#include <sys/stat.h>
#include <zip.h>

#include "support/test.h"

#include "base/alloc.h"
#include "base/text.h"
#include "content/board-files.h"
#include "content/obf.h"
#include "content/view-json.h"
#include "control/loaded.h"
#include "control/words/predictor.h"
#include "support/user.h"

#define GRID(order) "'grid':{'rows':1,'columns':2,'order':" order "}"
#define ONE_BUTTON(button) "{'buttons':[{'id':1," button "}]," GRID("[[1]]") "}"
#define MANIFEST "{'root':'a.obf','paths':{'boards':{'7':'b/b.obf'},'images':{'i':'p.png'}}}"

static struct error error;
static struct pool pool;
static const struct board *board;
static struct rig rig;

/* JSON is easier to read here with single quotes. */
static char *requote(const char *text)
{
	char *copy = pool_text(&pool, text);

	for (char *at = copy; (at = strchr(at, '\''));)
		*at = '"';
	return copy;
}

static int load_text(const char *text)
{
	return obf_load(test_text_file("board.obf", requote(text)), &pool, &board, &error);
}

/* Takes pairs of name and text, and then NULL. */
static const char *archive(const char *const *entries)
{
	const char *path = test_text_file("boards/set.obz", "");
	zip_t *zip = zip_open(path, ZIP_CREATE | ZIP_TRUNCATE, NULL);

	for (; *entries; entries += 2) {
		const char *text = requote(entries[1]);

		zip_file_add(zip, entries[0], zip_source_buffer(zip, text, strlen(text), 0), 0);
	}
	assert_int_equal(zip_close(zip), 0);
	return path;
}

#define ARCHIVE(...) archive((const char *const[]){ __VA_ARGS__, NULL })
#define START(...) rig_start(&rig, (const char *const[]){ __VA_ARGS__, NULL }, &error)

static int clean_up(void **state)
{
	rig_stop(&rig);
	pool_clear(&pool);
	return 0;
}

static void a_board_has_gaps_spans_and_ids_of_either_type(void **state)
{
	assert_works(
		load_text("\ufeff{'name':'Mine','buttons':["
			  "{'id':1,'label':'Tea','vocalization':'A cup of\\ntea','image_id':9},"
			  "{'id':'2','label':'a','actions':['+a',':ext_other',':space']},"
			  "{'id':3,'label':'no','hidden':true}],"
			  "'images':[{'id':'9','data':'data:image/png;base64,AAAA'}]," //
			  GRID("[['1',1,null,1],[3,'missing',2]]") "}"));
	assert_int_equal(board->button_count, 3);
	assert_int_equal(board->buttons[0].cell.span, 2);
	assert_string_equal(board->buttons[0].commands[0].text, "A cup of tea");
	assert_string_equal(board->buttons[0].cell.image, "data:image/png;base64,AAAA");
	assert_string_equal(board->buttons[1].cell.label, "Tea");
	assert_int_equal(board->buttons[1].cell.span, 1);
	assert_int_equal(board->buttons[2].cell.column, 2);
	assert_int_equal(board->buttons[2].command_count, 2);
}

static void links_to_nothing_speak_and_urls_are_not_kept(void **state)
{
	assert_works(
		load_text("{'buttons':[{'id':1,'label':'Food','image_id':1,"
			  "'load_board':{'path':'../../nothing.obf'}}],"
			  "'images':[{'id':1,'url':'p.png','data':'p.png'}]," GRID("[[1]]") "}"));
	assert_null(board->buttons[0].link);
	assert_null(board->buttons[0].cell.image);
	assert_int_equal(board->buttons[0].commands[0].type, COMMAND_SAY);
}

static void a_smiley_is_spoken_and_not_taken_for_an_action(void **state)
{
	assert_works(load_text(ONE_BUTTON("'vocalization':':) Thanks'")));
	assert_int_equal(board->buttons[0].commands[0].type, COMMAND_SAY);
	assert_works(load_text(ONE_BUTTON("'label':'_','vocalization':':space'")));
	assert_int_not_equal(board->buttons[0].commands[0].type, COMMAND_SAY);
}

static void assert_speaks_and_calls(const char *text, const char *speech)
{
	const struct button *button;

	assert_works(load_text(text));
	button = &board->buttons[0];
	assert_int_equal(button->cell.kind, CELL_ALARM);
	assert_int_equal(button->command_count, 2);
	assert_int_equal(button->commands[0].type, COMMAND_SAY);
	assert_string_equal(button->commands[0].text, speech);
	assert_int_equal(button->commands[1].type, COMMAND_ALARM);
}

static void any_button_can_speak_and_call(void **state)
{
	/* The shipped button, once the panel has changed its label. */
	assert_speaks_and_calls(
		ONE_BUTTON(
			"'label':'No air','actions':[':ext_bioinput_say',':ext_bioinput_alarm']"),
		"No air");
	assert_speaks_and_calls(
		ONE_BUTTON("'label':'!','vocalization':'I choke','action':':ext_bioinput_alarm'"),
		"I choke");
	assert_works(load_text(ONE_BUTTON("'label':'Nurse','action':':ext_bioinput_alarm'")));
	assert_int_equal(board->buttons[0].command_count, 1);
}

static void trouble_with_breathing_calls_from_a_board_of_release_0_1_1(void **state)
{
	assert_speaks_and_calls(ONE_BUTTON("'label':'I cannot breathe well'"),
				"I cannot breathe well");
	assert_speaks_and_calls(ONE_BUTTON("'label':'¡no respiro bien!'"), "¡no respiro bien!");
	assert_works(load_text(ONE_BUTTON("'label':'I cannot breathe well when I lie flat'")));
	assert_int_equal(board->buttons[0].cell.kind, CELL_PHRASE);
}

static void words_on_an_own_board_add_up_and_its_phrases_do_not(void **state)
{
	struct user user;

	test_text_file("boards/words.obf",
		       requote("{'buttons':[{'id':1,'label':'I want'},{'id':2,'label':'tea'},"
			       "{'id':3,'label':'Turn me over'}]," GRID("[[1,2,3]]") "}"));
	assert_works(START("Boards.Own=words", "Control.Mode=board", "Typing.Predict=no"));
	user_start(&user, &rig, &flawless, 0);
	assert_true(user_pick(&user, "Turn me over") && user_pick(&user, "I want") &&
		    user_pick(&user, "tea"));
	assert_string_equal(user_look(&user)->text.typed, "I want tea ");
	assert_true(user_pick(&user, "Turn me over"));
	assert_string_equal(user_look(&user)->text.typed, "Turn me over");
}

static void bad_boards_are_refused_with_the_place(void **state)
{
	assert_refused(
		load_text(ONE_BUTTON("'label':'Go','action':':ext_bioinput_mode moose'")),
		"board.obf: the button \"Go\" in row 1, column 1: there is no mode \"moose\"");
	assert_refused(load_text(ONE_BUTTON("'actions':['+a','+b','+c','+d','+e']")),
		       "more than 4");
	assert_refused(load_text("{'buttons':[]}"), "it has no grid");
	assert_refused(load_text("[1,2]"), "it has no grid");
	assert_refused(load_text("{'grid':\n{"), "board.obf:2: not valid JSON");
	assert_refused(load_text("{" GRID("[[1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1]]") "}"),
		       "1 rows and 21 columns");
	assert_refused(load_text("PK\3\4 cut short"), "the archive is damaged");
}

static void an_archive_is_used_with_one_switch(void **state)
{
	_json_ json_object *images = NULL;
	struct user user;

	ARCHIVE("manifest.json", MANIFEST, "p.png", "\x89PNGa", "a.obf",
		"{'buttons':[{'id':1,'label':'Drinks','image_id':'i','load_board':{'id':7}}],"
		"'images':[{'id':'i'}]," GRID("[[1]]") "}",
		"b/b.obf",
		"{'buttons':[{'id':1,'label':'Tea'},{'id':2,'label':'Top',"
		"'load_board':{'path':'a.obf'}}]," GRID("[[1,2]]") "}");
	assert_works(START("Boards.Own=set", "Control.Mode=board", "Typing.Predict=no"));
	user_start(&user, &rig, &flawless, 0);
	images = view_images_to_json(user_look(&user));
	assert_contains(json_compact(images), "[\"data:image/png;base64,iVBOR2E=\",null,");

	assert_true(user_pick(&user, "Drinks") && user_pick(&user, "Tea"));
	assert_string_equal(user_look(&user)->text.typed, "Tea ");
	assert_true(user_pick(&user, "Top") && user_pick(&user, "Drinks"));
	assert_true(user_pick(&user, "Back") && user_pick(&user, "Help!"));
	assert_true(rig_view(&rig)->alarm);
}

static void archives_have_limits(void **state)
{
	char *blanks = pool_keep(&pool, new0(char, BOARDS_MAX_BYTES + 2));
	char *entries = pool_keep(&pool, new0(char, 4 * (BOARDS_MAX_ENTRIES + 1)));

	memset(blanks, ' ', BOARDS_MAX_BYTES + 1);
	assert_refused(
		content_check_board(ARCHIVE("manifest.json", MANIFEST, "a.obf", blanks), &error),
		"it unpacks to more than 16 MiB");

	blanks[PICTURES_MAX_BYTES] = '\0';
	assert_works(obf_load(ARCHIVE("manifest.json", MANIFEST, "p.png", blanks, "a.obf",
				      "{'buttons':[{'id':1,'label':'a','image_id':'i'}],"
				      "'images':[{'id':'i'}]," GRID("[[1]]") "}"),
			      &pool, &board, &error));
	assert_null(board->buttons[0].cell.image);

	for (size_t i = 0; i < 4 * (BOARDS_MAX_ENTRIES + 1); i++)
		entries[i] = "PK\1\2"[i % 4];
	assert_refused(
		content_check_board(test_file("many.obz", entries, 4 * (BOARDS_MAX_ENTRIES + 1)),
				    &error),
		"more than 5000 files");
	assert_refused(content_check_board(ARCHIVE("a.obf", "{}"), &error),
		       "it has no manifest.json");
	assert_refused(content_check_board(ARCHIVE("manifest.json", MANIFEST), &error),
		       "it has no a.obf");
}

static void a_carers_copy_wins(void **state)
{
	const char *path = pool_text(&pool, test_text_file("boards/phrases-en.obf",
							   requote(ONE_BUTTON("'label':'Hi'"))));

	assert_works(START("Control.Mode=phrases"));
	assert_string_equal(controller_view(rig.controller)->board.cells[0].label, "Hi");
	unlink(path);
}

static int load_morse(const char *text)
{
	test_text_file("morse/mine.txt", text);
	rig_stop(&rig);
	return START("Morse.Table=mine");
}

static void morse_tables_are_checked(void **state)
{
	assert_works(load_morse(
		"\ufeff[Keys]\r\n.-\ta\r\n\r\n-  Hi  say hello there \r\n[mouse]\r\n.- b"));
	assert_string_equal(rig.content->morse_keys.codes[1].command.text, "hello there");
	assert_refused(load_morse(".- a\n# b\n.- b\n"), "mine.txt:3: the code .- is already \"a\"");
	assert_refused(load_morse("a .-\n"), "mine.txt:1: not a code");
	assert_refused(load_morse(".- A kye a\n"), "mine.txt:1: there is no action \"kye\"");
	assert_refused(load_morse(".- \xf1\n"), "mine.txt:1: not UTF-8");
	assert_refused(load_morse(".- Mouse mouse\n"), "no way back");
	assert_refused(load_morse(""), "no codes");
}

static struct predictor *load_words(const char *learned, const char *dictionary)
{
	settings_init(&rig.settings);
	TEXT_COPY(rig.settings.control.typing.dictionary, dictionary);
	test_text_file(LEARNED_WORDS_FILE, learned);
	rig_stop(&rig);
	assert_works(content_load(&rig.settings, &state_files_on_disk, &rig.content, &error));
	return rig.content->predictor;
}

static const char *best_word(const char *text)
{
	static struct suggestions suggestions;

	predictor_suggest(rig.content->predictor, text, 1, 0, &suggestions);
	return suggestions.words[0];
}

static const char *take_words(void)
{
	return pool_keep(&pool, content_take_learned_words(rig.content));
}

static void the_dictionary_is_loaded_only_for_the_keyboard(void **state)
{
	assert_works(START("General.Profile=click"));
	assert_int_equal(rig.content->predictor->lexicon.count, 0);
	load_words("", "");
	assert_contains(best_word("the parliam"), "parliament");
	assert_string_equal(best_word("Thank "), "you");
}

static void learned_words_last_and_can_be_erased(void **state)
{
	const char *stored = "bioinput-words 1\n1\t.\tcall\n2\tcall\tXiomara\n";
	struct predictor *predictor = load_words("", "none");

	assert_null(take_words());
	predictor_learn(predictor, "Call");
	predictor_learn(predictor, "Call Xiomara");
	predictor_learn(predictor, "No. Call xiomara");
	assert_string_equal(take_words(), stored);
	assert_null(take_words());

	load_words(stored, "none");
	assert_string_equal(best_word("x"), "Xiomara");
	content_forget_words(rig.content);
	assert_string_equal(best_word("x"), "");
	assert_string_equal(take_words(), "bioinput-words 1\n");
}

static void damaged_words_are_passed_over_and_later_ones_left_alone(void **state)
{
	struct predictor *predictor =
		load_words("bioinput-words 1\nx\t\tbad\n1\t\t\xff\n3\t\txylo\n1\t\txyc", "none");

	assert_int_equal(predictor->pair_count, 1);
	predictor = load_words("bioinput-words 2\nwho knows\n", "none");
	predictor_learn(predictor, "new");
	assert_null(take_words());
}

static void words_that_cannot_be_read_are_not_replaced(void **state)
{
	const char *path = pool_keep(&pool, xasprintf("%s/" LEARNED_WORDS_FILE, test_folder()));

	load_words("", "none");
	rig_stop(&rig);
	/* Not even root can read a folder. */
	unlink(path);
	assert_int_equal(mkdir(path, 0700), 0);
	assert_works(content_load(&rig.settings, &state_files_on_disk, &rig.content, &error));
	rmdir(path);
	predictor_learn(rig.content->predictor, "new");
	assert_null(take_words());
}

static void the_oldest_words_make_room(void **state)
{
	struct predictor *predictor = load_words("", "none");

	for (int i = 0; i < MAX_OWN_WORDS + 10; i++) {
		char text[] = { 'x', 'a' + i / 676, 'a' + i / 26 % 26, 'a' + i % 26, 'x', 0 };

		predictor_learn(predictor, text);
		predictor_learn(predictor, "xylo");
	}
	assert_null(strstr(take_words(), "xaaax"));
	assert_string_equal(best_word("x"), "xylo");
	assert_int_equal(predictor->pair_count, MAX_OWN_WORDS);
}

#define TEST(name) cmocka_unit_test_teardown(name, clean_up)

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(a_board_has_gaps_spans_and_ids_of_either_type),
		TEST(links_to_nothing_speak_and_urls_are_not_kept),
		TEST(a_smiley_is_spoken_and_not_taken_for_an_action),
		TEST(any_button_can_speak_and_call),
		TEST(trouble_with_breathing_calls_from_a_board_of_release_0_1_1),
		TEST(words_on_an_own_board_add_up_and_its_phrases_do_not),
		TEST(bad_boards_are_refused_with_the_place),
		TEST(an_archive_is_used_with_one_switch),
		TEST(archives_have_limits),
		TEST(a_carers_copy_wins),
		TEST(morse_tables_are_checked),
		TEST(the_dictionary_is_loaded_only_for_the_keyboard),
		TEST(learned_words_last_and_can_be_erased),
		TEST(damaged_words_are_passed_over_and_later_ones_left_alone),
		TEST(words_that_cannot_be_read_are_not_replaced),
		TEST(the_oldest_words_make_room),
	};

	setenv("STATE_DIRECTORY", test_folder(), 1);
	setenv("CONFIGURATION_DIRECTORY", test_folder(), 1);
	return cmocka_run_group_tests(tests, NULL, NULL);
}
