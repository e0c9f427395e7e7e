// SPDX-License-Identifier: GPL-2.0-or-later
/* Each fault is counted, never delivered as data, and recovered from. */
#include <limits.h>

#include "fixture.h"

#define RATE 500
#define PERIOD_US (1000000 / RATE)

static void start(struct tally *tally, const char *chips)
{
	rig_load(chips);
	adc_set("sampling_frequency", RATE);
	emu_feed(10 * RATE);
	stream_start(1, 1024);
	*tally = (struct tally){};
	stream_follow(tally, 100);
}

static void cause(struct tally *tally, const char *fault, int value, int duration_ms)
{
	emu_set(fault, value);
	stream_follow(tally, duration_ms);
}

/* Whether frames are flowing again a second from now, or sooner. */
static bool recovers(struct tally *tally)
{
	long before = tally->received;

	for (int tenths = 0; tenths < 10 && tally->received < before + 20; tenths++)
		stream_follow(tally, 100);
	return tally->received >= before + 20;
}

STRICT_FIXTURE(brief)

TEST_F(brief, bad_status)
{
	struct tally tally;

	start(&tally, "ads1298");
	cause(&tally, "bad_status", 3, 50);
	EXPECT_EXACT(tally);
	EXPECT_EQ(3, tally.lost);
	EXPECT_EQ(3, adc_number("fault_bad_status"));
}

TEST_F(brief, spi_errors)
{
	struct tally tally;

	start(&tally, "ads1298");
	cause(&tally, "spi_errors", 2, 50);
	EXPECT_EXACT(tally);
	EXPECT_EQ(2, tally.lost);
	EXPECT_EQ(2, adc_number("fault_spi_errors"));
	EXPECT_TRUE(log_has("SPI transfer failed"));
	log_has("failed to transfer one message");
	log_has("noqueue transfer failed");
}

TEST_F(brief, read_late_by_any_amount)
{
	struct tally tally;

	start(&tally, "ads1298");
	for (int us = PERIOD_US / 20; us < 4 * PERIOD_US; us += PERIOD_US / 20) {
		cause(&tally, "spi_stall_us", us, 16);
		if (us < PERIOD_US * 9 / 10)
			EXPECT_EQ(0, tally.lost);
	}
	stream_follow(&tally, 50);
	EXPECT_EXACT(tally);
	EXPECT_GT(tally.lost, 0);
	EXPECT_EQ(tally.lost, adc_number("fault_late_reads"));
}

TEST_F(brief, interrupt_late_by_any_amount)
{
	struct tally tally;

	start(&tally, "ads1298");
	for (int us = PERIOD_US / 20; us < 4 * PERIOD_US; us += PERIOD_US / 20) {
		cause(&tally, "irq_delay_us", us, 24);
		if (us < PERIOD_US * 8 / 10)
			EXPECT_EQ(0, tally.lost);
	}
	stream_follow(&tally, 50);
	EXPECT_EXACT(tally);
	EXPECT_GT(tally.lost, 0);
	EXPECT_EQ(tally.lost, adc_number("fault_missed_drdy") + adc_number("fault_late_reads"));
}

TEST_F(brief, read_that_runs_into_the_next_conversion_is_kept)
{
	struct tally tally;

	/* A frame takes 1120 us on this bus. */
	start(&tally, "ads1298:sclk_hz=200000");
	emu_set("wire_time", 1);
	cause(&tally, "spi_stall_us", PERIOD_US / 2, 50);
	EXPECT_EXACT(tally);
	EXPECT_EQ(0, tally.lost);
}

TEST_F(brief, ringing_on_drdy)
{
	struct tally tally;

	start(&tally, "ads1298");
	cause(&tally, "drdy_glitches", 10, 100);
	EXPECT_EQ(0, emu_number("drdy_glitches"));
	EXPECT_EXACT(tally);
	EXPECT_EQ(0, tally.lost);
}

STRICT_FIXTURE(lasting)

TEST_F(lasting, cut_drdy_is_counted_exactly_on_a_wrong_clock)
{
	struct tally tally;

	start(&tally, "ads1298");
	for (int ppm = -25000; ppm <= 25000; ppm += 50000) {
		cause(&tally, "clock_ppm", ppm, 2200);
		cause(&tally, "drdy_cut", 1, 1500);
		emu_set("drdy_cut", 0);
		EXPECT_TRUE(recovers(&tally));
	}
	EXPECT_EXACT(tally);
	EXPECT_EQ(2, tally.gaps);
	EXPECT_EQ(tally.lost, adc_number("fault_missed_drdy"));
	EXPECT_EQ(2, adc_number("fault_stalls"));
	EXPECT_TRUE(log_has("the chip converts but no frame arrives: check DRDY"));
}

TEST_F(lasting, bad_status)
{
	struct tally tally;

	start(&tally, "ads1298");
	cause(&tally, "bad_status", INT_MAX, 500);
	emu_set("bad_status", 0);
	EXPECT_TRUE(recovers(&tally));
	EXPECT_EQ(0, tally.wrong + tally.repeated + tally.hidden);
	EXPECT_TRUE(log_has("frames arrive damaged"));
}

TEST_F(lasting, spi_errors)
{
	struct tally tally;

	start(&tally, "ads1298");
	/* Few enough that the SPI core's messages do not flood the log. */
	cause(&tally, "drdy_cut", 1, 10);
	cause(&tally, "spi_errors", INT_MAX, 500);
	emu_set("spi_errors", 0);
	emu_set("drdy_cut", 0);
	EXPECT_TRUE(recovers(&tally));
	EXPECT_EXACT(tally);
	EXPECT_TRUE(log_has("SPI transfers fail"));
	log_has("transfer failed");
	log_has("failed to transfer one message");
}

TEST_F(lasting, faults_while_idle)
{
	rig_load("ads1298");
	emu_hold(1000000);
	emu_set("self_reset", 1);
	EXPECT_EQ(20972, adc_number("in_voltage0_raw"));
	EXPECT_EQ(1, adc_number("fault_resets"));

	emu_set("drdy_cut", 1);
	EXPECT_STREQ("ETIMEDOUT", adc_text("in_voltage0_raw"));
	emu_set("drdy_cut", 0);

	emu_set("no_power", 1);
	EXPECT_STREQ("ENXIO", adc_text("in_voltage0_raw"));
	EXPECT_EQ(-ENXIO, adc_write("sampling_frequency", "1000"));
	EXPECT_EQ(250, adc_number("sampling_frequency"));
	adc_set("scan_elements/in_voltage0_en", 1);
	EXPECT_EQ(-ENXIO, adc_write("buffer/enable", "1"));
	emu_set("no_power", 0);
	EXPECT_EQ(20972, adc_number("in_voltage0_raw"));
	EXPECT_TRUE(log_has("the chip reset itself"));
}

FIXTURE(recovery)
{
	struct tally tally;
};

FIXTURE_VARIANT(recovery)
{
	const char *chips;
};

FIXTURE_VARIANT_ADD(recovery, opcodes){ "ads1299" };
FIXTURE_VARIANT_ADD(recovery, control_lines){ "ads1298:gpios" };
FIXTURE_VARIANT_ADD(recovery, start_tied_high){ "ads1298:start_high" };

FIXTURE_SETUP(recovery)
{
	start(&self->tally, variant->chips);
}

STRICT_TEARDOWN(recovery)

#define EXPECT_RECOVERY(tally)                  \
	do {                                    \
		EXPECT_TRUE(recovers(&tally));  \
		EXPECT_EQ(0, (tally).wrong);    \
		EXPECT_EQ(0, (tally).repeated); \
		EXPECT_EQ(0, (tally).hidden);   \
		EXPECT_EQ(1, (tally).gaps);     \
	} while (0)

TEST_F(recovery, self_reset)
{
	emu_set("self_reset", 1);
	EXPECT_RECOVERY(self->tally);
	EXPECT_EQ(1, adc_number("fault_resets"));
	EXPECT_TRUE(log_has("the chip reset itself"));
}

TEST_F(recovery, lost_power)
{
	cause(&self->tally, "no_power", 1, 500);
	emu_set("no_power", 0);
	EXPECT_RECOVERY(self->tally);
	EXPECT_TRUE(log_has("the chip does not answer"));
	EXPECT_TRUE(log_has("the chip reset itself"));
}

TEST_F(recovery, stopped_clock)
{
	cause(&self->tally, "clock_stopped", 1, 500);
	emu_set("clock_stopped", 0);
	EXPECT_RECOVERY(self->tally);
	EXPECT_EQ(1, adc_number("fault_stalls"));
	EXPECT_TRUE(log_has("the chip does not answer"));
}

/* "devices" goes as far as suspending every device, and then wakes by itself. */
TEST_F(recovery, suspend)
{
	ASSERT_EQ(0, file_write("/sys/module/suspend/parameters/pm_test_delay", "0"));
	ASSERT_EQ(0, file_write("/sys/power/pm_test", "devices"));
	ASSERT_EQ(0, file_write("/sys/power/state", "freeze"));
	stream_follow(&self->tally, 10);
	EXPECT_RECOVERY(self->tally);
	EXPECT_EQ(0, adc_number("fault_resets") + adc_number("fault_stalls"));
}

TEST_F(lasting, stray_stop_opcode)
{
	struct tally tally;

	start(&tally, "ads1298");
	emu_set("stray_stop", 1);
	EXPECT_RECOVERY(tally);
}

/*
 * The kernel remembers an edge that came while the interrupt was off, and replays it some time
 * after the next start. Until its filter has settled, the chip still holds a frame from before.
 */
#define SLOW_PERIOD_US 4000
#define CLOCK_ERROR_PPM 25000

FIXTURE(old_edge){};

FIXTURE_VARIANT(old_edge)
{
	const char *chips;
	/* From the start to the first conversion, at 250 SPS. */
	int settling_us;
};

FIXTURE_VARIANT_ADD(old_edge, ads1298){ "ads1298", 18000 };
FIXTURE_VARIANT_ADD(old_edge, ads1299){ "ads1299", 16000 };
FIXTURE_VARIANT_ADD(old_edge, control_lines){ "ads1298:gpios", 18000 };
FIXTURE_VARIANT_ADD(old_edge, start_tied_high){ "ads1298:start_high", 18000 };

FIXTURE_SETUP(old_edge)
{
	rig_load(variant->chips);
}

STRICT_TEARDOWN(old_edge)

/* A change of rate makes even a chip with START tied high pause for its settling time. */
static void restart_filter(void)
{
	adc_set("sampling_frequency", 500);
	adc_set("sampling_frequency", 250);
}

/* Starts the stream again and again, with the old edge ever further before the first new one. */
static void sweep_starts(struct __test_metadata *_metadata, int settling_us, int ppm)
{
	int first_conversion_us = settling_us * 1000000LL / (1000000 + ppm);

	emu_set("clock_ppm", ppm);
	for (int us = first_conversion_us; us > 2 * SLOW_PERIOD_US; us -= SLOW_PERIOD_US / 16) {
		struct tally tally = {};
		struct scan first;

		adc_set("buffer/enable", 0);
		/* Twice: to keep the new frames queued, and to time the pause from the start. */
		restart_filter();
		emu_set("flush", 1);
		emu_feed(8);
		restart_filter();
		emu_set("mark", emu_number("consumed"));
		adc_set("buffer/enable", 1);
		emu_set("stray_irq_us", us);

		ASSERT_TRUE(stream_read(&first, 1000));
		ASSERT_EQ(0, first.codes[0])
		{
			TH_LOG("with the edge at %d us and the clock off by %d ppm", us, ppm);
			rig_print_state(&first);
		}
		EXPECT_EQ(0, first.frame);
		EXPECT_NEAR(emu_number("mark_ns"), first.ns, SLOW_PERIOD_US * 1000 / 4);
		tally_add(&tally, &first, INPUTS);
		stream_follow(&tally, 3 * SLOW_PERIOD_US / 1000);
		EXPECT_EXACT(tally);
		EXPECT_EQ(0, tally.lost);
	}
}

TEST_F(old_edge, stream_begins_with_the_first_new_conversion)
{
	struct scan scan;

	emu_hold(1000000);
	stream_start(1, 16);
	ASSERT_TRUE(stream_read(&scan, 1000));
	sweep_starts(_metadata, variant->settling_us, -CLOCK_ERROR_PPM);
	sweep_starts(_metadata, variant->settling_us, CLOCK_ERROR_PPM);
	EXPECT_EQ(0, adc_number("fault_late_reads") + adc_number("fault_missed_drdy"));
}

TEST_F(old_edge, raw_read_gives_the_present_voltage)
{
	EXPECT_EQ(0, adc_number("in_voltage0_raw"));
	for (int us = 2 * SLOW_PERIOD_US; us < 6 * SLOW_PERIOD_US; us += SLOW_PERIOD_US / 4) {
		int32_t nanovolts = us * 1000;

		restart_filter();
		emu_hold(nanovolts);
		emu_set("stray_irq_us", us);
		EXPECT_EQ(rig_code(nanovolts), adc_number("in_voltage0_raw"))
		TH_LOG("with the edge at %d us", us);
	}
}

TEST_F(brief, old_edge_gives_no_frame_from_before_the_reference_settled)
{
	struct scan scan;

	rig_load("ads1298:start_high");
	emu_hold(1000000);
	usleep(50000);
	/* No more conversions until the reference's 150 ms are over. */
	for (int i = 0; i < 30; i++) {
		usleep(5000);
		restart_filter();
	}
	stream_start(1, 16);
	emu_set("stray_irq_us", 7 * SLOW_PERIOD_US / 2);
	ASSERT_TRUE(stream_read(&scan, 1000));
	EXPECT_EQ(20972, scan.codes[0]);
}

TEST_HARNESS_MAIN
