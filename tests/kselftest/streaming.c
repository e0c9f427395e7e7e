// SPDX-License-Identifier: GPL-2.0-or-later
/* The buffer, when nothing is wrong with the chip. */
#include <fcntl.h>
#include <poll.h>

#include "fixture.h"

STRICT_FIXTURE(stream)

static long counted_losses(void)
{
	return adc_number("fault_late_reads") + adc_number("fault_missed_drdy") +
	       adc_number("fault_buffer_full");
}

static void try_rates(struct __test_metadata *_metadata, const char *chip, int top_rate)
{
	rig_load(chip);
	emu_set("wire_time", 1);
	for (int rate = 250; rate <= top_rate; rate *= 2) {
		struct tally tally = {};
		struct scan first;

		adc_set("sampling_frequency", rate);
		emu_set("flush", 1);
		emu_feed(1000);
		stream_start(16, 1024);
		ASSERT_TRUE(stream_read(&first, 1000));
		stream_follow(&tally, 400 * 1000 / rate);
		stream_stop();

		EXPECT_EXACT(tally);
		EXPECT_NEAR(1000 * MS / rate,
			    (tally.last.ns - first.ns) / (tally.last.frame - first.frame), 100);
		/* How fast it can go without loss is a matter for the benchmark. */
		EXPECT_GT(tally.received, tally.lost);
		if (rate <= 500)
			EXPECT_EQ(0, first.frame + first.codes[0] + tally.lost);
	}
}

TEST_F(stream, every_ads1298_rate)
{
	try_rates(_metadata, "ads1298", 32000);
}

TEST_F(stream, every_ads1299_rate)
{
	try_rates(_metadata, "ads1299", 16000);
}

TEST_F(stream, timestamp_is_the_time_of_drdy)
{
	struct scan scan;

	rig_load("ads1298");
	emu_feed(100);
	emu_set("mark", 20);
	/* A slow read must not move it. */
	stream_start(1, 64);
	do {
		emu_set("spi_stall_us", 1000);
		ASSERT_TRUE(stream_read(&scan, 1000));
	} while (scan.frame < 20);
	EXPECT_NEAR(emu_number("mark_ns"), scan.ns, 200000);
}

TEST_F(stream, some_channels_only)
{
	struct {
		int32_t code;
		uint32_t status;
	} scans[2];
	int fd;

	rig_load("ads1298");
	ASSERT_EQ(0, adc_write("in_voltage5_source", "shorted"));
	emu_hold(1000000);
	fd = stream_start(2, 16);
	adc_set("buffer/enable", 0);
	for (int i = 0; i < INPUTS; i++) {
		char name[64];

		snprintf(name, sizeof(name), "scan_elements/in_voltage%d_en", i);
		adc_set(name, i == 6);
	}
	adc_set("scan_elements/in_count0_en", 0);
	adc_set("scan_elements/in_timestamp_en", 0);
	adc_set("buffer/enable", 1);

	fcntl(fd, F_SETFL, 0);
	ASSERT_EQ(sizeof(scans), read(fd, scans, sizeof(scans)));
	EXPECT_EQ(20972, scans[1].code);
	EXPECT_EQ(0xc00000, scans[1].status);
}

/* The driver holds frames back in batches, and that must cost the reader no time. */
TEST_F(stream, reader_wakes_as_soon_as_its_watermark_is_reached)
{
	static const int watermarks[] = { 1, 3, 4, 7 };
	struct scan scans[7];

	rig_load("ads1298");
	adc_set("sampling_frequency", 1000);
	for (size_t i = 0; i < ARRAY_SIZE(watermarks); i++) {
		int count = watermarks[i];
		struct pollfd ready = { .fd = stream_start(count, 64), .events = POLLIN };

		for (int round = 0; round < 10; round++) {
			ASSERT_EQ(1, poll(&ready, 1, 1000));
			ASSERT_EQ(count * sizeof(*scans), read(ready.fd, scans, sizeof(scans)));
			EXPECT_LT(now_ns() - scans[count - 1].ns, MS);
		}
		stream_stop();
	}
}

TEST_F(stream, reader_that_does_not_wait_gets_the_newest_frame)
{
	struct scan scans[64];
	ssize_t size;
	int fd;

	rig_load("ads1298");
	adc_set("sampling_frequency", 1000);
	fd = stream_start(64, 128);
	for (int round = 0; round < 8; round++) {
		usleep(9000);
		size = read(fd, scans, sizeof(scans));
		ASSERT_GT(size, 0);
		EXPECT_LT(now_ns() - scans[size / sizeof(*scans) - 1].ns, 3 * MS / 2);
	}
}

TEST_F(stream, full_buffer_is_counted)
{
	struct tally tally = {};

	rig_load("ads1298");
	emu_feed(500);
	stream_start(1, 16);
	usleep(300000);
	stream_follow(&tally, 100);
	EXPECT_EXACT(tally);
	EXPECT_GT(tally.lost, 0);
	EXPECT_EQ(tally.lost, adc_number("fault_buffer_full"));
	EXPECT_EQ(tally.lost, counted_losses());
}

TEST_F(stream, restarts_quickly_and_counts_from_zero)
{
	long long conversions;
	struct scan scan;
	int64_t start;

	rig_load("ads1298");
	stream_start(1, 16);
	usleep(100000);
	start = now_ns();
	stream_stop();
	stream_start(1, 16);
	ASSERT_TRUE(stream_read(&scan, 1000));
	EXPECT_LT(now_ns() - start, 50 * MS);
	EXPECT_EQ(0, scan.frame);

	stream_stop();
	conversions = emu_number("conversions");
	usleep(100000);
	EXPECT_EQ(conversions, emu_number("conversions"));
}

TEST_F(stream, unbind_ends_it)
{
	struct scan scan;
	int fd;

	rig_load("ads1298");
	fd = stream_start(1, 16);
	ASSERT_TRUE(stream_read(&scan, 1000));
	rig_unbind();
	EXPECT_EQ(-1, read(fd, &scan, sizeof(scan)));
	EXPECT_EQ(ENODEV, errno);
	close(fd);

	rig_bind();
	stream_start(1, 16);
	EXPECT_TRUE(stream_read(&scan, 1000));
}

TEST_F(stream, two_chips_keep_step)
{
	struct scan first[2], last[2];
	int fds[2];

	rig_load("ads1298,ads1299");
	emu_set("clock_ppm", -15000);
	for (int i = 0; i < 2; i++) {
		rig_select(i);
		fds[i] = stream_start(1, 256);
	}
	usleep(500000);
	for (int i = 0; i < 2; i++) {
		ASSERT_EQ(sizeof(*first), read(fds[i], &first[i], sizeof(*first)));
		for (int frame = 0; frame < 100; frame++)
			ASSERT_EQ(sizeof(*last), read(fds[i], &last[i], sizeof(*last)));
		EXPECT_NEAR(406091371, last[i].ns - first[i].ns, 200000);
	}
}

TEST_HARNESS_MAIN
