// SPDX-License-Identifier: GPL-2.0-or-later
/* The emulator alone, through spidev: "no violations" means something only if it can see them. */
#include <fcntl.h>
#include <glob.h>
#include <linux/spi/spidev.h>
#include <poll.h>
#include <sys/ioctl.h>

#include "fixture.h"

struct step {
	uint8_t bytes[28];
	unsigned int length, hz;
	bool hasty;
};

static int open_bus(const char *chips)
{
	char path[128];
	glob_t nodes;
	int fd;

	rig_load(chips);
	snprintf(path, sizeof(path), "/sys/bus/spi/devices/%s/driver_override", rig_spi_name());
	if (file_write(path, "spidev") ||
	    file_write("/sys/bus/spi/drivers/spidev/bind", rig_spi_name()) ||
	    glob("/dev/spidev*", 0, NULL, &nodes))
		return -1;
	fd = open(nodes.gl_pathv[0], O_RDWR);
	globfree(&nodes);
	return fd;
}

/* Returns the step with what the chip sent back. */
static struct step send(int fd, struct step step)
{
	struct spi_ioc_transfer transfer = {
		.tx_buf = (uintptr_t)step.bytes,
		.rx_buf = (uintptr_t)step.bytes,
		.len = step.length,
		.speed_hz = step.hz ?: 2000000,
		.delay_usecs = step.hasty ? 0 : 3,
	};

	usleep(50);
	if (ioctl(fd, SPI_IOC_MESSAGE(1), &transfer) < 0)
		ksft_exit_fail_msg("spidev: %s\n", strerror(errno));
	return step;
}

#define BYTES(...) .bytes = { __VA_ARGS__ }, .length = sizeof((uint8_t[]){ __VA_ARGS__ })
#define SEND(fd, ...) send(fd, (struct step){ BYTES(__VA_ARGS__) })

TEST(wakes_in_rdatac_with_the_reference_off)
{
	int fd = open_bus("ads1298:always_on");

	EXPECT_NE(0x92, SEND(fd, 0x20, 0, 0).bytes[2]);
	EXPECT_TRUE(log_has("without SDATAC first"));
	SEND(fd, 0x11);
	EXPECT_EQ(0, memcmp("\x92\x06\x40\x40", SEND(fd, 0x20, 3, 0, 0, 0, 0).bytes + 2, 4));
	EXPECT_EQ(1, emu_number("violations"));
}

TEST(sees_each_broken_rule)
{
	static const struct {
		const char *complaint;
		struct step step;
	} cases[] = {
		{ "unknown opcode", { BYTES(0x7f) } },
		{ "reserved bit", { BYTES(0x43, 0, 0x80) } },
		{ "gain code 7", { BYTES(0x45, 0, 0x70) } },
		{ "4 V reference", { BYTES(0x43, 0, 0xe0) } },
		{ "register that the chip lacks", { BYTES(0x49, 0, 0) } },
		{ "middle of a command", { BYTES(0x45, 1, 0) } },
		{ "less than 4 clocks apart", { BYTES(0x20, 0, 0), .hz = 8000000 } },
		{ "SCLK above 20 MHz", { BYTES(0x11), .hz = 25000000 } },
		{ "CS raised less than 4 clocks", { BYTES(0x11), .hasty = true } },
	};
	int fd = open_bus("ads1294:always_on");

	SEND(fd, 0x11);
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		send(fd, cases[i].step);
		EXPECT_EQ(i + 1, emu_number("violations"));
		EXPECT_TRUE(log_has(cases[i].complaint))
		TH_LOG("%s", cases[i].complaint);
	}
}

TEST(wrong_mode_garbles_the_id)
{
	int fd = open_bus("ads1298:always_on:no_cpha");

	SEND(fd, 0x11);
	EXPECT_EQ(0x49, SEND(fd, 0x20, 0, 0).bytes[2]);
	EXPECT_TRUE(log_has("SPI mode other than 1"));
}

TEST(wants_its_waits)
{
	const struct step read = { .bytes = { 0x12 }, .length = 28 };
	int fd = open_bus("ads1298:always_on");

	emu_hold(1000000);
	SEND(fd, 0x11);
	SEND(fd, 0x43, 0, 0xc0);
	SEND(fd, 0x08);
	usleep(17000);
	EXPECT_EQ(0, emu_number("conversions"));
	usleep(2000);
	EXPECT_EQ(1, emu_number("conversions"));
	EXPECT_NE(0, memcmp("\xc0\0\0\0\x51\xec", send(fd, read).bytes + 1, 6));
	EXPECT_TRUE(log_has("without a settled reference"));

	usleep(150000);
	EXPECT_EQ(0, memcmp("\xc0\0\0\0\x51\xec", send(fd, read).bytes + 1, 6));
	EXPECT_EQ(1, emu_number("violations"));
}

TEST(queue_takes_pieces_and_stops_at_its_limit)
{
	int32_t frames[12][INPUTS] = {};
	struct pollfd room = { .events = POLLOUT };

	rig_load("ads1298");
	EXPECT_GE(emu_number("queue_limit"), 65536);
	emu_set("queue_limit", 10);
	room.fd = emu_open(O_NONBLOCK);
	EXPECT_EQ(40, write(room.fd, frames, 40));
	EXPECT_EQ(1, emu_number("queued"));
	EXPECT_EQ(9 * sizeof(*frames) - 8, write(room.fd, frames, sizeof(frames)));
	EXPECT_EQ(-1, write(room.fd, frames, sizeof(frames)));
	EXPECT_EQ(EAGAIN, errno);
	EXPECT_EQ(0, poll(&room, 1, 100));
	EXPECT_EQ(0, emu_number("consumed"));

	emu_set("flush", 1);
	EXPECT_EQ(0, emu_number("queued"));
	EXPECT_EQ(1, poll(&room, 1, 0));
	EXPECT_EQ(-EINVAL, emu_write("queue_limit", "0"));
	EXPECT_EQ(-EINVAL, emu_write("noise", "loud"));
}

TEST(refuses_bad_parameters)
{
	EXPECT_EQ(-EINVAL, rig_try_load("ads1298,ads1292"));
	EXPECT_TRUE(log_has("unknown model \"ads1292\""));
	EXPECT_EQ(-EINVAL, rig_try_load("ads1298:colour=3"));
	EXPECT_TRUE(log_has("unknown option \"colour\""));
	EXPECT_EQ(-EINVAL, rig_try_load("ads1298:labels=9"));
	EXPECT_TRUE(log_has("labels takes a number from 0 to 8"));
}

TEST_HARNESS_MAIN
