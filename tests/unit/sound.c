// SPDX-License-Identifier: GPL-2.0-or-later
/* The parts of sound that need no card. tests/system/outputs/ listens to a real one. */
#include <sys/socket.h>

#include "base/text.h"
#include "help/outage.h"
#include "output/sound/packet.h"
#include "output/sound/relay.h"
#include "output/sound/tones.h"
#include "output/sound/voice.h"
#include "output/sound/warning.h"
#include "support/test.h"

static char path[100];
static struct voice voice;
static int listener;

static int peak(const struct block *block)
{
	int most = 0;

	for (size_t i = 0; i < BLOCK_SAMPLES; i++)
		most = MAX(most, abs(block->samples[i]));
	return most;
}

static void a_tone_has_its_pitch_and_no_click(void **state)
{
	struct tones tones = {};
	int rises = 0, last = 0;

	tones_add(&tones, NAN, 1);
	tones_add(&tones, 440, -1);
	tones_add(&tones, 440, 0.5);
	while (tones.count) {
		struct block block = {};

		tones_mix(&tones, 1, &block);
		for (size_t i = 0; i < BLOCK_SAMPLES; last = block.samples[i++]) {
			rises += last <= 0 && block.samples[i] > 0;
			assert_true(abs(block.samples[i] - last) < 1600);
		}
	}
	assert_int_equal(rises, 220);
}

static void the_alarm_is_as_loud_after_a_week(void **state)
{
	const uint64_t week = (uint64_t)(7 * 86400 / BLOCK_SECONDS);
	int loud = 0;

	for (uint64_t number = week; number < week + 225; number++) {
		struct block block = {};

		alarm_mix(number, 1, &block);
		loud += peak(&block) > 30000;
	}
	assert_in_range(loud, 148, 154);
}

static int start_voice(void **state)
{
	snprintf(path, sizeof(path), "%s/speech", test_folder());
	listener = packet_listen(path);
	voice_init(&voice, path);
	return listener < 0;
}

static int stop_voice(void **state)
{
	voice_clear(&voice);
	return close(listener);
}

static void say(const char *text, bool is_cue)
{
	struct speech_request request = {};

	TEXT_COPY(request.text, text);
	voice_add(&voice, &request, is_cue);
}

static int mix(void)
{
	struct block block = {};

	voice_mix(&voice, 0.5, &block);
	return peak(&block);
}

/* Plays the synthesiser, and returns the connection. */
static int expect_request(const char *text)
{
	struct speech_request request;
	int fd = -1;

	for (int i = 0; i < 100 && fd < 0; i++) {
		mix();
		fd = accept(listener, NULL, NULL);
	}
	assert_int_equal(recv(fd, &request, sizeof(request), 0), sizeof(request));
	assert_string_equal(request.text, text);
	return fd;
}

static void answer(int fd)
{
	send(fd, &(struct block){ { 1000 } }, sizeof(struct block), MSG_NOSIGNAL);
	send(fd, "", 1, MSG_NOSIGNAL);
	close(fd);
	assert_int_equal(mix(), 500);
	mix();
}

static void words_are_kept_and_cues_give_way(void **state)
{
	char byte;
	int fd;

	say("row one", true);
	fd = expect_request("row one");
	say("I am cold", false);
	assert_int_equal(recv(fd, &byte, 1, 0), 0);
	close(fd);
	say("row two", true);
	say("thank you", false);
	say("row three", true);
	say("row four", true);
	answer(expect_request("I am cold"));
	answer(expect_request("thank you"));
	answer(expect_request("row four"));
	assert_int_equal(voice.count, 0);
}

static void words_are_tried_again_and_failure_is_reported(void **state)
{
	say("water", false);
	for (int i = 0; i < 3; i++)
		close(expect_request("water"));
	assert_false(voice_mix(&voice, 1, &(struct block){}));
	assert_true(voice.failed);
	say("please", false);
	close(expect_request("please"));
	answer(expect_request("please"));
	assert_false(voice.failed);
}

static void send_answer(struct relay *relay, int desktop, bool heard, card_set cards)
{
	send(desktop, &(struct relay_answer){ heard, cards }, sizeof(struct relay_answer), 0);
	relay_update(relay);
}

static bool is_heard(struct relay *relay)
{
	return relay_write(relay, &(struct block){}, true, CARD(2));
}

static void a_desktop_that_fails_or_freezes_is_passed_over(void **state)
{
	struct relay_block packet;
	struct relay relay;
	int desktop;

	relay_init(&relay, test_folder());
	assert_false(is_heard(&relay));
	assert_int_equal(relay_cards(&relay), 0);
	snprintf(path, sizeof(path), "%s/sound", test_folder());
	desktop = packet_connect(path);
	relay_update(&relay);
	assert_int_equal(relay_cards(&relay), ALL_CARDS);
	assert_true(is_heard(&relay));
	assert_int_equal(recv(desktop, &packet, sizeof(packet), 0), sizeof(packet));
	assert_true(packet.urgent);
	assert_int_equal(packet.taken, CARD(2));

	/* Answers lag, and a block that has none yet must not pass for played. */
	send_answer(&relay, desktop, false, 0);
	assert_false(is_heard(&relay));
	relay_update(&relay);
	assert_false(is_heard(&relay));
	while (relay.unanswered)
		send_answer(&relay, desktop, true, CARD(1));
	assert_int_equal(relay_cards(&relay), CARD(1));
	assert_true(is_heard(&relay));

	/* The last answer's time is set, so that the test does not depend on its own speed. */
	relay.answered_at = -INFINITY;
	assert_false(is_heard(&relay));
	assert_int_equal(relay_cards(&relay), 0);

	/* An overlay of release 0.1.1 answers with one byte. */
	send(desktop, "\1", 1, 0);
	relay_update(&relay);
	assert_int_equal(relay_cards(&relay), 0);
	assert_true(is_heard(&relay));

	close(desktop);
	relay_update(&relay);
	assert_int_equal(relay.fd, -1);
	assert_false(is_heard(&relay));
	relay_close(&relay);
}

static int mix_warning(struct warning *warning)
{
	struct block block = {};

	warning_mix(warning, 1, &block);
	return peak(&block);
}

static void start_warning(struct warning *warning, const char *socket_path)
{
	warning_init(warning, socket_path);
	warning_start(warning, &(struct speech_request){ .text = "calling" });
	assert_int_equal(mix_warning(warning), 0);
}

/* Plays the rest of it, and returns how many blocks were loud. */
static int finish_warning(struct warning *warning)
{
	int loud = 0;

	for (int i = 0; i < 4 / BLOCK_SECONDS && warning_is_on(warning); i++)
		loud += mix_warning(warning) > 25000;
	assert_false(warning_is_on(warning));
	return loud;
}

static void a_spoken_warning_has_no_notes(void **state)
{
	struct warning warning;
	int fd;

	start_warning(&warning, path);
	fd = accept(listener, NULL, NULL);
	send(fd, &(struct block){ { 1000 } }, sizeof(struct block), 0);
	send(fd, "", 1, 0);
	assert_int_equal(mix_warning(&warning), 1000);
	assert_int_equal(finish_warning(&warning), 0);
	close(fd);
}

static void notes_stand_in_once_for_a_warning_that_is_not_spoken(void **state)
{
	struct warning warning;
	int fd;

	start_warning(&warning, "/nonexistent");
	assert_in_range(finish_warning(&warning), 36, 42);

	/* A synthesiser that has no voice. */
	start_warning(&warning, path);
	fd = accept(listener, NULL, NULL);
	send(fd, "", 1, 0);
	assert_in_range(finish_warning(&warning), 36, 42);
	close(fd);

	/* One that never answers. */
	start_warning(&warning, path);
	assert_in_range(finish_warning(&warning), 36, 42);
}

/* The daemon lives for @life of every @period seconds. Returns when the alarm begins, or -1. */
static int alarm_begins(double alarm_after, bool had_alarm, double life, double period)
{
	struct outage outage;

	outage_begin(&outage, alarm_after, had_alarm, 0);
	for (int step = 0; step < 400; step++) {
		double now = step / 4.0;
		pid_t daemon = fmod(now, period) >= period - life ? 1 + (pid_t)(now / period) : 0;

		if (!outage_update(&outage, daemon, now))
			break;
		if (outage.needs_alarm)
			return (int)now;
	}
	return -1;
}

static void the_backup_alarm_waits_for_a_daemon_that_stays(void **state)
{
	assert_int_equal(alarm_begins(60, false, 0, 1), 60);
	assert_int_equal(alarm_begins(60, false, 2.5, 3), 60);
	assert_int_equal(alarm_begins(60, false, 50, 100), -1);
	assert_int_equal(alarm_begins(0, false, 0, 1), -1);
	/* A restart is no outage, however short the setting. */
	assert_int_equal(alarm_begins(1, false, 96, 100), -1);
	/* A call that the daemon's death cut off goes on, whatever the setting. */
	assert_int_equal(alarm_begins(60, true, 0, 1), 5);
	assert_int_equal(alarm_begins(0, true, 0, 1), 5);
}

int main(void)
{
	const struct CMUnitTest sound[] = {
		cmocka_unit_test(a_tone_has_its_pitch_and_no_click),
		cmocka_unit_test(the_alarm_is_as_loud_after_a_week),
		cmocka_unit_test_setup_teardown(words_are_kept_and_cues_give_way, start_voice,
						stop_voice),
		cmocka_unit_test_setup_teardown(words_are_tried_again_and_failure_is_reported,
						start_voice, stop_voice),
		cmocka_unit_test(a_desktop_that_fails_or_freezes_is_passed_over),
		cmocka_unit_test_setup_teardown(a_spoken_warning_has_no_notes, start_voice,
						stop_voice),
		cmocka_unit_test_setup_teardown(
			notes_stand_in_once_for_a_warning_that_is_not_spoken, start_voice,
			stop_voice),
		cmocka_unit_test(the_backup_alarm_waits_for_a_daemon_that_stays),
	};

	return cmocka_run_group_tests(sound, NULL, NULL);
}
