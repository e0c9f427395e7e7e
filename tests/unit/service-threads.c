// SPDX-License-Identifier: GPL-2.0-or-later
/* The parts of the service that have threads. "make check-threads" runs it under ThreadSanitizer.
 */
#include "support/test.h"

#include <pthread.h>
#include <sys/stat.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "base/file.h"
#include "base/text.h"
#include "config/files.h"
#include "service/acquisition.h"
#include "service/configuration.h"
#include "service/intake.h"
#include "service/mailbox.h"
#include "service/user-files.h"

/* Waits are for conditions. This ends a suite that hangs. */
#define PATIENCE_SECONDS 600
#define TICK_US 5000
#define BOARD(name)                                                                             \
	"{\"format\":\"open-board-0.1\",\"name\":\"" name                                       \
	"\",\"buttons\":[{\"id\":\"1\",\"label\":\"Yes\"}],\"grid\":{\"rows\":1,\"columns\":1," \
	"\"order\":[[\"1\"]]}}"

static struct error error;
static sd_event *loop;
static struct problems problems;
static struct storage *storage;
static int notices[NOTICE_COUNT];

struct outcome {
	int count, result;
	char fetched[200];
};

static void note_outcome(void *context, int result, const struct error *cause)
{
	struct outcome *outcome = context;

	outcome->count++;
	outcome->result = result;
}

static struct completion into(struct outcome *outcome)
{
	*outcome = (struct outcome){};
	return (struct completion){ note_outcome, outcome };
}

static int wait_for(const struct outcome *outcome)
{
	while (!outcome->count)
		assert_true(sd_event_run(loop, UINT64_MAX) >= 0);
	assert_int_equal(outcome->count, 1);
	return outcome->result;
}

static void count_notice(void *context, enum notice notice)
{
	notices[notice]++;
}

static const char *state_path(const char *name)
{
	static char path[200];

	snprintf(path, sizeof(path), "%s/%s", getenv("STATE_DIRECTORY"), name);
	return path;
}

static void assert_on_disk(const char *name, const char *expected)
{
	_cleanup_(freep) char *text = NULL;
	size_t size;

	assert_works(file_read(state_path(name), 1000, &text, &size, &error));
	assert_string_equal(text, expected);
}

/* No file can take a folder's place, and that holds for root too. */
static void block(const char *name)
{
	assert_int_equal(mkdir(state_path(name), 0700), 0);
}

static void unblock(const char *name)
{
	assert_int_equal(rmdir(state_path(name)), 0);
}

static int set_up(void **state)
{
	static int number;
	_cleanup_(freep) char *folder = xasprintf("%s/%d", test_folder(), number++);

	setenv("STATE_DIRECTORY", folder, true);
	setenv("CONFIGURATION_DIRECTORY", folder, true);
	memset(notices, 0, sizeof(notices));
	problems = (struct problems){ .notify = count_notice };
	return mkdir(folder, 0700) < 0 || sd_event_new(&loop) < 0 ||
	       storage_new(loop, &problems, &storage) < 0;
}

static int tear_down(void **state)
{
	storage_flush(storage);
	storage_free(storage);
	sd_event_unref(loop);
	return 0;
}

#define LETTERS 3000

static size_t letter_size(size_t number)
{
	return 1 + number * 37 % 5000;
}

static void *post_letters(void *mailbox)
{
	char letter[5000];

	for (size_t i = 0;; i++) {
		memset(letter, (int)(i % 100), letter_size(i));
		if (!mailbox_post(mailbox, letter, letter_size(i)))
			return NULL;
	}
}

static void read_letter(void *context, const void *message, size_t size)
{
	const char *letter = message;
	size_t *count = context;

	assert_int_equal(size, letter_size(*count));
	assert_int_equal((uintptr_t)message % 8, 0);
	assert_true(letter[0] == (char)(*count % 100) && letter[size - 1] == letter[0]);
	++*count;
}

static void a_mailbox_loses_nothing_and_closing_it_frees_the_sender(void **state)
{
	struct mailbox *mailbox;
	pthread_t sender;
	size_t count = 0;

	assert_int_equal(mailbox_new(&mailbox), 0);
	assert_false(mailbox_wait_closed(mailbox, 0.001));
	assert_int_equal(pthread_create(&sender, NULL, post_letters, mailbox), 0);
	while (count < LETTERS) {
		usleep(1000);
		mailbox_collect(mailbox, read_letter, &count);
	}
	mailbox_close(mailbox);
	assert_int_equal(pthread_join(sender, NULL), 0);
	assert_true(mailbox_wait_closed(mailbox, 2 * PATIENCE_SECONDS));
	mailbox_free(mailbox);
}

static void saves_reach_the_disk_in_order(void **state)
{
	struct outcome saved;

	for (int i = 0; i < 20; i++) {
		storage_save(storage, "a", xasprintf("%d", i), false, (struct completion){});
		storage_append(storage, "b", xasprintf("%c", 'a' + i));
	}
	storage_save(storage, "a", xstrdup("last"), true, into(&saved));
	assert_int_equal(wait_for(&saved), 0);
	assert_on_disk("a", "last");
	assert_on_disk("a.refused", "19");
	assert_on_disk("b", "abcdefghijklmnopqrst");
}

static void what_the_disk_refuses_can_be_read_and_is_saved_later(void **state)
{
	_cleanup_(text_file_closep) struct text_file *file = NULL;
	struct outcome saved;
	char *line;

	block("a.new");
	block("b");
	storage_append(storage, "b", xstrdup("once"));
	storage_save(storage, "a", xstrdup("older"), false, (struct completion){});
	storage_save(storage, "a", xstrdup("newer\n"), false, into(&saved));
	assert_true(wait_for(&saved) < 0);
	storage_flush(storage);
	assert_true(problem_exists(&problems, PART_STORAGE));
	assert_int_equal(notices[NOTICE_CANNOT_SAVE], 1);

	assert_works(state_file_open(storage_files(storage), "a", 0, &file, &error));
	assert_int_equal(text_file_next(file, &line, &error), 1);
	assert_string_equal(line, "newer");
	assert_int_equal(text_file_next(file, &line, &error), 0);

	unblock("a.new");
	unblock("b");
	storage_flush(storage);
	assert_on_disk("a", "newer\n");
	assert_on_disk("b", "once");
	assert_false(problem_exists(&problems, PART_STORAGE));
	assert_int_equal(saved.count, 1);
}

static void a_disk_that_hangs_is_announced(void **state)
{
	struct outcome saved;

	storage_save(storage, "a", xstrdup("text"), false, into(&saved));
	/* The loop has not heard from the worker yet. */
	storage_tick(storage, clock_seconds() + 11);
	assert_contains(problems.of[PART_STORAGE].message, "does not answer");
	assert_int_equal(notices[NOTICE_CANNOT_SAVE], 1);
	assert_int_equal(wait_for(&saved), 0);
	assert_false(problem_exists(&problems, PART_STORAGE));
}

static int reload(void *refusal, struct error *cause)
{
	return *(int *)refusal ? fail(cause, *(int *)refusal, "refused") : 0;
}

static int store_board(const struct user_files *files, const char *text)
{
	struct outcome stored;

	assert_works(user_files_store(files, "boards", "mine", text, strlen(text), into(&stored),
				      &error));
	return wait_for(&stored);
}

static void keep_fetched(void *context, const void *data, size_t size)
{
	struct outcome *outcome = context;

	snprintf(outcome->fetched, sizeof(outcome->fetched), "%.*s", (int)size, (const char *)data);
}

static void a_board_that_does_not_work_leaves_the_one_before(void **state)
{
	int refusal = 0;
	struct user_files files = { storage, reload, &refusal };
	struct outcome fetched;

	assert_int_equal(store_board(&files, BOARD("First")), 0);
	assert_true(store_board(&files, "{") < 0);
	refusal = EPERM;
	assert_int_equal(store_board(&files, BOARD("Second")), -EPERM);

	assert_works(
		user_files_fetch(&files, "boards", "mine", keep_fetched, into(&fetched), &error));
	assert_int_equal(wait_for(&fetched), 0);
	assert_string_equal(fetched.fetched, BOARD("First"));
}

static struct settings running;

/* Stands for the pipeline, and cannot run a sensitivity of 9. */
static int apply(void *context, const struct settings *settings, bool reread,
		 struct file_faults *faults, struct error *cause)
{
	if (settings->inputs[0].sensitivity == 9)
		return fail(cause, EINVAL, "not nine.");
	running = *settings;
	return 0;
}

static struct configuration *start_configuration(void)
{
	static const struct assignments no_arguments;
	struct configuration *configuration =
		configuration_new(&no_arguments, storage, &problems, apply, NULL);

	assert_works(configuration_start(configuration, &error));
	return configuration;
}

static int change(struct configuration *configuration, const char *assignment)
{
	struct outcome saved;
	int r = configuration_change(configuration, (const char *[]){ assignment, NULL },
				     into(&saved), &error);

	return r < 0 ? r : wait_for(&saved);
}

static void a_change_that_is_not_saved_yet_outlives_a_reload(void **state)
{
	struct configuration *configuration = start_configuration();

	assert_int_equal(change(configuration, "Input.Sensitivity=3"), 0);
	block(TUNED_FILE ".new");
	assert_true(change(configuration, "Input.Sensitivity=7") < 0);
	assert_refused(change(configuration, "Input.Sensitivity=9"), "not nine");
	assert_works(configuration_reload(configuration, &error));
	assert_near(running.inputs[0].sensitivity, 7, 0);

	assert_works(configuration_undo(configuration, (struct completion){}, &error));
	assert_near(running.inputs[0].sensitivity, 3, 0);
	configuration_free(configuration);
}

static void settings_are_good_only_once_frames_have_passed_through_them(void **state)
{
	static const char spoilt[] = "[Input]\nSensitivity=9\n";
	struct configuration *configuration = start_configuration();

	assert_int_equal(change(configuration, "Input.Sensitivity=3"), 0);
	configuration_tick(configuration, true, 0);
	assert_int_equal(change(configuration, "Input.Sensitivity=4"), 0);
	configuration_tick(configuration, false, 0);
	storage_flush(storage);
	configuration_free(configuration);

	assert_works(file_replace(state_path(TUNED_FILE), spoilt, strlen(spoilt), 0600, &error));
	configuration = start_configuration();
	assert_near(running.inputs[0].sensitivity, 3, 0);
	assert_contains(problems.of[PART_SETTINGS].message, "not nine");
	configuration_tick(configuration, true, 0);
	assert_int_equal(notices[NOTICE_LAST_GOOD_SETTINGS], 1);
	configuration_free(configuration);
}

static void write_tuned(const char *text)
{
	assert_works(file_replace(state_path(TUNED_FILE), text, strlen(text), 0600, &error));
}

static void a_failure_that_names_no_setting_is_traced_to_one(void **state)
{
	struct configuration *configuration;

	write_tuned(
		"[General]\nProfile=alpha-talk\n[Input]\nGain=2\nSensitivity=9\nDeadZone=0.3\n");
	configuration = start_configuration();
	assert_near(running.inputs[0].sensitivity, NORMAL_SENSITIVITY, 0);
	assert_true(running.inputs[0].gain == 2 && running.inputs[0].dead_zone == 0.3);
	assert_string_equal(running.inputs[0].detector, "alpha");

	assert_int_equal(change(configuration, "Control.Speed=2"), 0);
	assert_on_disk(TUNED_FILE, "[General]\nVersion=1\nProfile=\"alpha-talk\"\n\n[Input]\n"
				   "Sensitivity=9\nDeadZone=0.3\nGain=2\n\n[Control]\nSpeed=2\n");
	assert_refused(change(configuration, "Input.Sensitivity=9"), "not nine");
	assert_int_equal(change(configuration, "Input.Sensitivity=8"), 0);
	assert_false(problem_exists(&problems, PART_SETTINGS));
	configuration_free(configuration);
}

static void a_source_that_refuses_everything_costs_no_setting(void **state)
{
	const struct error refusal = { "no." };
	struct configuration *configuration;
	int trials = 0;

	write_tuned("[General]\nProfile=alpha-talk\nLanguage=es\n[Input]\nGain=2\n");
	configuration = start_configuration();
	while (configuration_fall_back(configuration, &refusal))
		assert_true(++trials < 100);
	assert_string_equal(running.general.profile, "alpha-talk");
	assert_near(running.inputs[0].gain, 2, 0);
	assert_false(configuration_fall_back(configuration, &refusal));
	configuration_free(configuration);
}

struct reading {
	struct pipeline *pipeline;
	struct acquisition *acquisition;
	uint64_t frames;
	int refusals;
};

static void count_frame(void *context)
{
	((struct reading *)context)->frames++;
}

static bool count_refusal(void *context, const struct error *cause)
{
	((struct reading *)context)->refusals++;
	error = *cause;
	return false;
}

static void ignore_action(void *context, const struct action *action)
{
}

static void start_reading(struct reading *reading, const char *location, const char *channels)
{
	static const struct acquisition_events events = { count_frame, count_refusal };
	struct settings settings;

	assert_works(
		assignments_resolve((const struct assignments *[]){ NULL }, &settings, &error));
	TEXT_COPY(settings.source.location, location);
	TEXT_COPY(settings.inputs[0].channels, channels);
	settings.source.speed = 100;
	*reading = (struct reading){
		.pipeline = pipeline_new(NULL, (struct action_sink){ .perform = ignore_action })
	};
	assert_works(pipeline_configure(reading->pipeline, &settings, true, &error));
	reading->acquisition =
		acquisition_new(loop, reading->pipeline, &problems, &events, reading);
}

static void read_on(struct reading *reading)
{
	acquisition_tick(reading->acquisition, clock_seconds());
	assert_true(sd_event_run(loop, TICK_US) >= 0);
}

static void stop_reading(struct reading *reading)
{
	acquisition_free(reading->acquisition);
	pipeline_free(reading->pipeline);
	while (intake_stuck_threads())
		usleep(TICK_US);
}

static void every_frame_of_a_recording_reaches_the_pipeline(void **state)
{
	struct reading reading;

	start_reading(&reading, "generator:seconds=5,rate=1000", "1");
	while (!problem_exists(&problems, PART_SOURCE))
		read_on(&reading);
	assert_contains(problems.of[PART_SOURCE].message, "has ended");
	assert_int_equal(reading.frames, 5000);
	assert_int_equal(acquisition_state(reading.acquisition).lost, 0);
	stop_reading(&reading);
}

static void a_source_that_is_lent_and_taken_back_streams_again(void **state)
{
	struct reading reading;

	start_reading(&reading, "generator:seconds=0", "1");
	for (int loan = 0; loan < 20; loan++) {
		while (!acquisition_state(reading.acquisition).streaming)
			read_on(&reading);
		acquisition_lend(reading.acquisition, 2 * PATIENCE_SECONDS);
		reading.frames = 0;
		read_on(&reading);
		assert_true(acquisition_state(reading.acquisition).lent);
		assert_int_equal(reading.frames, 0);
		acquisition_lend(reading.acquisition, 0);
	}
	stop_reading(&reading);
}

static void settings_that_do_not_fit_the_source_are_reported(void **state)
{
	struct reading reading;

	start_reading(&reading, "generator:seconds=0", "99");
	while (!reading.refusals)
		read_on(&reading);
	assert_contains(error.message, "no channel \"99\"");
	assert_int_equal(reading.frames, 0);
	stop_reading(&reading);
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(a_mailbox_loses_nothing_and_closing_it_frees_the_sender),
		TEST(saves_reach_the_disk_in_order),
		TEST(what_the_disk_refuses_can_be_read_and_is_saved_later),
		TEST(a_disk_that_hangs_is_announced),
		TEST(a_board_that_does_not_work_leaves_the_one_before),
		TEST(a_change_that_is_not_saved_yet_outlives_a_reload),
		TEST(settings_are_good_only_once_frames_have_passed_through_them),
		TEST(a_failure_that_names_no_setting_is_traced_to_one),
		TEST(a_source_that_refuses_everything_costs_no_setting),
		TEST(every_frame_of_a_recording_reaches_the_pipeline),
		TEST(a_source_that_is_lent_and_taken_back_streams_again),
		TEST(settings_that_do_not_fit_the_source_are_reported),
	};

	alarm(PATIENCE_SECONDS);
	return cmocka_run_group_tests(tests, NULL, NULL);
}
