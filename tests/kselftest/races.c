// SPDX-License-Identifier: GPL-2.0-or-later
/* For a guest with two CPUs, in real time. Nothing here depends on speed. */
#include <poll.h>
#include <signal.h>

#include "fixture.h"

#define CHIPS 8
#define CYCLES 200
#define MV 1000000
#define PATIENCE_MS 120000
#define TAINT_BAD_PAGE_OOPS_WARNING (1 << 5 | 1 << 7 | 1 << 9)

FIXTURE(races){};

FIXTURE_SETUP(races)
{
	rig_load("ads1298,ads1299,ads1298:gpios,ads1299:gpios,"
		 "ads1294,ads1296r,ads1299-4,ads1298:start_high");
}

FIXTURE_TEARDOWN(races)
{
	EXPECT_EQ(0, strtol(file_text("/proc/sys/kernel/tainted"), NULL, 10) &
			     TAINT_BAD_PAGE_OOPS_WARNING);
}

/* Keeps a CPU busy with the chips' attributes, whatever state they are in. */
static void meddle(void)
{
	for (unsigned int round = 0;; round++) {
		rig_select((int)(round % CHIPS));
		adc_write("sampling_frequency", round / CHIPS % 2 ? "500" : "1000");
		adc_write("in_voltage1_rld_en", round / CHIPS % 3 ? "1" : "0");
		adc_text("fault_late_reads");
		if (round % 29 == 0)
			adc_text("in_voltage0_raw");
	}
}

static void expect_frames(struct __test_metadata *_metadata, int millivolts)
{
	int code = rig_code(millivolts * MV);

	for (int i = 0; i < 3; i++) {
		struct scan scan = {};
		bool came = stream_read(&scan, PATIENCE_MS);

		if (came && stream_all_codes_are(&scan, code))
			continue;

		printf("# %s: read %d at %d mV should give code %d; the cycle before gave %d\n",
		       rig_spi_name(), i, millivolts, code, rig_code((millivolts - 1) * MV));
		rig_print_state(came ? &scan : NULL);
		ASSERT_TRUE(came);
		ASSERT_TRUE(stream_all_codes_are(&scan, code));
	}
}

static void rebind(struct __test_metadata *_metadata, int millivolts)
{
	int fd = stream_start(1, 16);
	struct scan scan;
	pid_t reader;

	expect_frames(_metadata, millivolts);
	reader = fork();
	if (!reader) {
		struct pollfd ready = { .fd = fd, .events = POLLIN };

		/* Reading an empty buffer during an unbind can oops in the IIO core itself. */
		while (poll(&ready, 1, 100) > 0 && stream_read(&scan, 0))
			;
		_exit(0);
	}
	rig_unbind();
	close(fd);
	rig_bind();
	waitpid(reader, NULL, 0);
}

static void restart(struct __test_metadata *_metadata, int millivolts)
{
	stream_start(1, 16);
	expect_frames(_metadata, millivolts);
	stream_stop();
}

static void on_every_chip(struct __test_metadata *_metadata,
			  void (*cycle)(struct __test_metadata *, int millivolts))
{
	pid_t meddler = fork(), workers[CHIPS];

	if (!meddler)
		meddle();

	for (int chip = 0; chip < CHIPS; chip++) {
		workers[chip] = fork();
		if (workers[chip])
			continue;
		rig_select(chip);
		/* Each cycle has its own voltage, so that a frame from an earlier one shows. */
		for (int millivolts = 1; millivolts <= CYCLES / CHIPS; millivolts++) {
			emu_hold(millivolts * MV);
			cycle(_metadata, millivolts);
		}
		_exit(0);
	}

	for (int chip = 0; chip < CHIPS; chip++) {
		int status = -1;

		waitpid(workers[chip], &status, 0);
		EXPECT_EQ(0, status);
	}
	kill(meddler, SIGKILL);
	waitpid(meddler, NULL, 0);
}

TEST_F_TIMEOUT(races, unbind_200_times_while_streaming, 900)
{
	on_every_chip(_metadata, rebind);
}

TEST_F_TIMEOUT(races, start_and_stop_200_times, 900)
{
	on_every_chip(_metadata, restart);
}

TEST_HARNESS_MAIN
