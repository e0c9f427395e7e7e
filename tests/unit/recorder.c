// SPDX-License-Identifier: GPL-2.0-or-later
/* What the recorder writes is judged by EDFlib, and by our own reader. */
#include "recording/recorder.h"

#include <edflib.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>

#include "base/file.h"
#include "base/text.h"
#include "recording/bdf-writer.h"
#include "recording/recording.h"
#include "support/test.h"

#define RATE 250
#define TOP_CODE 8388607

static struct error error;
static char path[512];
static struct stream_format format;
static struct controls controls;
static struct edf_hdr_struct header;
static bool lead_off[2];

static int start_afresh(void **state)
{
	snprintf(path, sizeof(path), "%s/session.bdf", test_folder());
	unlink(path);
	/* 2.4 V at gain 6, and 4 V at gain 12, which eight characters cannot state exactly. */
	format = (struct stream_format){ RATE,
					 2,
					 { { "jaw", "uV", 4e5, 4e5 / TOP_CODE },
					   { "ceja izquierda, pequeña", "uV", 4e6 / 12,
					     4e6 / 12 / TOP_CODE } } };
	controls = (struct controls){
		2,
		{ { .name = "switch", .kind = CONTROL_SWITCH, .effort = 2.5, .press_line = 3 },
		  { .name = "gestures",
		    .kind = CONTROL_CHOICE,
		    .choice = -1,
		    .labels = { "fist" } } }
	};
	lead_off[0] = lead_off[1] = false;
	return 0;
}

static int code_of(uint64_t index)
{
	return (index * 2654435761U % 16000001) - 8000000;
}

static int add(struct recorder *recorder, uint64_t index, uint32_t lost)
{
	double values[] = { code_of(index) * format.channels[0].step,
			    code_of(index) * format.channels[1].step };

	return recorder_add(recorder, &(struct frame){ index, lost, values, lead_off }, &controls,
			    &error);
}

static struct recorder *record(size_t frames, bool inner)
{
	struct recorder_options options = { .person = "José Núñez", .inner_signals = inner };
	struct recorder *recorder = NULL;

	assert_works(recorder_open(path, &format, &controls, &options, &recorder, &error));
	for (size_t i = 0; i < frames; i++)
		assert_works(add(recorder, i, 0));
	return recorder;
}

static void assert_edflib_reads(size_t frames)
{
	static int codes[10 * RATE];
	static double values[10 * RATE];

	assert_int_equal(edfopen_file_readonly(path, &header, EDFLIB_READ_ALL_ANNOTATIONS), 0);
	for (int signal = 0; signal < 2; signal++) {
		double step = format.channels[signal].step;

		assert_int_equal(edfread_digital_samples(header.handle, signal, frames, codes),
				 frames);
		edfrewind(header.handle, signal);
		edfread_physical_samples(header.handle, signal, frames, values);
		for (size_t i = 0; i < frames; i++) {
			assert_int_equal(codes[i], code_of(i));
			assert_near(values[i], code_of(i) * step, step / 2);
		}
	}
	edfclose_file(header.handle);
}

static const char *annotations_in_edflib(void)
{
	static char text[1024];
	struct edf_annotation_struct one;

	text[0] = '\0';
	assert_int_equal(edfopen_file_readonly(path, &header, EDFLIB_READ_ALL_ANNOTATIONS), 0);
	for (int i = 0; i < header.annotations_in_file; i++) {
		edf_get_annotation(header.handle, i, &one);
		TEXT_APPEND(text, "[%g+%g %s]", one.onset / 1e7, strtod(one.duration, NULL),
			    one.annotation);
	}
	edfclose_file(header.handle);
	return text;
}

static void keeps_the_codes(void **state)
{
	_cleanup_(recording_closep) struct recording *recording = NULL;
	struct frame frame;

	recorder_close(record(600, false));
	assert_edflib_reads(600);
	assert_string_equal(header.patient_name, "Jose Nunez");

	assert_works(recording_open(path, NULL, &recording, &error));
	assert_near(recording_details(recording)->seconds, 2.4, 1e-9);
	for (size_t i = 0; i < 600; i++) {
		assert_int_equal(recording_read(recording, &frame, &error), 1);
		assert_near(frame.values[0], code_of(i) * format.channels[0].step, 1e-6);
	}
	assert_int_equal(recording_read(recording, &frame, &error), 0);
}

static void takes_a_rate_that_is_not_whole(void **state)
{
	format.rate = 249.7;
	recorder_close(record(1000, false));
	assert_edflib_reads(1000);
	assert_near(header.signalparam[0].smp_in_datarecord * 1e7 / header.datarecord_duration,
		    249.7, 1e-3);
}

static void annotates_and_gives_back_what_happened(void **state)
{
	_cleanup_(recording_closep) struct recording *recording = NULL;
	struct recorder *recorder = record(0, false);
	const struct annotation *marks;
	struct frame frame;
	size_t count;

	for (size_t i = 0; i < 1000; i += i == 449 ? 101 : 1) {
		controls.items[0].on = i >= 25 && i < 100;
		controls.items[1].choice = i >= 900 ? 0 : -1;
		lead_off[1] = i >= 200 && i < 300 && i != 250;
		assert_works(add(recorder, i, i == 550 ? 100 : 0));
	}
	assert_works(recorder_mark(recorder, 1.5, 0, "tos\24\n", &error));
	assert_works(recorder_finish(recorder, &error));
	recorder_close(recorder);
	assert_string_equal(annotations_in_edflib(),
			    "[0.1+0.3 detected: switch][0.8+0 lead off: ceja izquierda,]"
			    "[1.2+0 lead on: ceja izquierda,][1.8+0.4 BAD_gap][1.5+0 tos?]"
			    "[3.6+0.4 detected: gestures fist][4+1 BAD_gap]");

	assert_works(recording_open(path, NULL, &recording, &error));
	assert_works(recording_annotations(recording, &marks, &count, &error));
	assert_int_equal(count, 1);
	for (size_t i = 0; i < 1000; i += i == 449 ? 101 : 1) {
		assert_int_equal(recording_read(recording, &frame, &error), 1);
		assert_int_equal(frame.index, i);
		assert_int_equal(frame.lost, i == 550 ? 100 : 0);
		assert_int_equal(frame.lead_off[1], i >= 200 && i < 300);
	}
	assert_int_equal(recording_read(recording, &frame, &error), 0);
}

static void no_filled_frame_passes_for_real(void **state)
{
	_cleanup_(recording_closep) struct recording *recording = NULL;
	struct recorder *recorder = record(1, false);
	struct frame frame;
	size_t count = 0;

	for (size_t i = 2; i < 40 * RATE; i += 2)
		assert_works(add(recorder, i, 1));
	recorder_close(recorder);
	assert_works(recording_open(path, NULL, &recording, &error));
	for (; recording_read(recording, &frame, &error) > 0; count++)
		assert_int_equal(frame.index % 2, 0);
	assert_true(count > 100);
}

static void adds_inner_signals(void **state)
{
	_cleanup_(recording_closep) struct recording *recording = NULL;
	struct frame frame;

	controls.items[0].on = true;
	recorder_close(record(RATE, true));
	assert_edflib_reads(RATE);
	assert_works(recording_open(path,
				    &(struct recording_options){
					    .channels = "switch state,switch effort,switch press" },
				    &recording, &error));
	assert_int_equal(recording_read(recording, &frame, &error), 1);
	assert_near(frame.values[0], 1, 1e-6);
	assert_near(frame.values[1], 2.5, 1e-6);
	assert_near(frame.values[2], 3, 1e-6);
}

static void never_overwrites_and_leaves_no_empty_file(void **state)
{
	struct recorder *recorder;

	recorder_close(record(0, false));
	assert_int_equal(access(path, F_OK), -1);
	recorder_close(record(RATE, false));
	assert_int_equal(recorder_open(path, &format, NULL, NULL, &recorder, &error), -EEXIST);
	assert_edflib_reads(RATE);
}

static void refuses_what_it_cannot_hold(void **state)
{
	_cleanup_(recorder_closep) struct recorder *recorder = record(RATE, false);
	double seconds;
	int r = 0;

	assert_refused(edf_repair(path, &seconds, &error), "still being recorded");
	assert_refused(recorder_mark(recorder, NAN, 0, "x", &error), "outside");
	for (int i = 0; i < 100000 && r >= 0; i++)
		r = recorder_mark(recorder, 0, 0, "again", &error);
	assert_refused(r, "too fast");
	assert_refused(add(recorder, 601 * RATE, 601 * RATE), "10 minutes");
	assert_works(recorder_finish(recorder, &error));
	assert_edflib_reads(RATE);
}

static void survives_a_kill(void **state)
{
	pid_t child = fork();
	int status;

	if (child == 0) {
		record(4 * RATE - 1, false);
		raise(SIGKILL);
	}
	waitpid(child, &status, 0);
	assert_int_equal(WTERMSIG(status), SIGKILL);
	assert_edflib_reads(3 * RATE);
}

static void survives_a_full_disk(void **state)
{
	struct recorder *recorder = record(0, false);
	struct rlimit before, limit;
	size_t frames = 0;

	getrlimit(RLIMIT_FSIZE, &before);
	limit = (struct rlimit){ 10000, before.rlim_max };
	signal(SIGXFSZ, SIG_IGN);
	setrlimit(RLIMIT_FSIZE, &limit);
	while (add(recorder, frames, 0) >= 0)
		frames++;
	recorder_close(recorder);
	setrlimit(RLIMIT_FSIZE, &before);

	assert_contains(error.message, "Free some space");
	assert_true(frames > 2 * RATE);
	assert_edflib_reads(frames + 1 - RATE);
}

/* A power cut can leave any length, with a header from before or after. */
static void is_repaired_after_a_cut_at_any_byte(void **state)
{
	_cleanup_(freep) char *bytes = NULL;
	size_t size, header_bytes = 4 * 256, record_bytes;
	double seconds;

	recorder_close(record(3 * RATE, false));
	assert_works(file_read(path, 1 << 20, &bytes, &size, &error));
	record_bytes = (size - header_bytes) / 3;
	for (size_t cut = header_bytes + record_bytes; cut <= size; cut += record_bytes / 4 - 1) {
		size_t whole = (cut - header_bytes) / record_bytes;

		test_file("session.bdf", bytes, cut);
		assert_works(edf_repair(path, &seconds, &error));
		assert_near(seconds, whole, 0);
		assert_edflib_reads(whole * RATE);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_setup(keeps_the_codes, start_afresh),
		cmocka_unit_test_setup(takes_a_rate_that_is_not_whole, start_afresh),
		cmocka_unit_test_setup(annotates_and_gives_back_what_happened, start_afresh),
		cmocka_unit_test_setup(no_filled_frame_passes_for_real, start_afresh),
		cmocka_unit_test_setup(adds_inner_signals, start_afresh),
		cmocka_unit_test_setup(never_overwrites_and_leaves_no_empty_file, start_afresh),
		cmocka_unit_test_setup(refuses_what_it_cannot_hold, start_afresh),
		cmocka_unit_test_setup(survives_a_kill, start_afresh),
		cmocka_unit_test_setup(survives_a_full_disk, start_afresh),
		cmocka_unit_test_setup(is_repaired_after_a_cut_at_any_byte, start_afresh),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
