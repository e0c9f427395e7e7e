// SPDX-License-Identifier: GPL-2.0-or-later
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <math.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <sys/utsname.h>
#include <syslog.h>
#include <time.h>
#include <unistd.h>

#include "rig.h"

#define MAX_LOG_LINES 128

static int selected, stream_fd = -1, stream_channels, log_fd = -1;
static char spi_path[PATH_MAX];

static struct {
	char text[512];
	bool expected;
} log_lines[MAX_LOG_LINES];
static int log_count;

static void require(int result, const char *what)
{
	if (result >= 0)
		return;
	printf("# %s: %s\n", what, strerror(-result));
	exit(EXIT_FAILURE);
}

static int or_errno(long result)
{
	return result < 0 ? -errno : (int)result;
}

int64_t now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000 * MS + now.tv_nsec;
}

static const char *join(const char *folder, const char *name)
{
	static char path[2 * PATH_MAX];

	snprintf(path, sizeof(path), "%s/%s", folder, name);
	return path;
}

/* Leaves @found empty if nothing matches. */
static void find(const char *pattern, char found[PATH_MAX])
{
	glob_t matches;

	snprintf(found, PATH_MAX, "%s", glob(pattern, 0, NULL, &matches) ? "" : *matches.gl_pathv);
	globfree(&matches);
}

/* The number changes from one bind to the next. */
static const char *iio_path(void)
{
	static char path[PATH_MAX];

	if (strncmp(path, spi_path, strlen(spi_path)) != 0 || access(path, F_OK))
		find(join(spi_path, "iio:device*"), path);
	return path;
}

static const char *emu_path(const char *name)
{
	char folder[64];

	snprintf(folder, sizeof(folder), "/sys/class/misc/ads129x-emulator%d", selected);
	return join(folder, name);
}

void rig_select(int chip)
{
	char pattern[128];

	selected = chip;
	snprintf(pattern, sizeof(pattern),
		 "/sys/devices/platform/ads129x-emulator.%d/spi_master/spi*/spi*", chip);
	find(pattern, spi_path);
}

int rig_try_load(const char *chips)
{
	char path[PATH_MAX], parameters[512];
	struct utsname system;
	int fd, result;

	if (syscall(SYS_delete_module, "ads129x_emulator", O_NONBLOCK) && errno != ENOENT)
		require(-errno, "unloading the emulator");
	if (log_fd < 0)
		log_fd = open("/dev/kmsg", O_RDONLY | O_NONBLOCK);
	lseek(log_fd, 0, SEEK_END);
	log_count = 0;

	uname(&system);
	snprintf(path, sizeof(path), "/lib/modules/%s/updates/ads129x-emulator.ko", system.release);
	snprintf(parameters, sizeof(parameters), "chips=%s", chips);
	fd = or_errno(open(path, O_RDONLY));
	require(fd, path);
	result = or_errno(syscall(SYS_finit_module, fd, parameters, 0));
	close(fd);
	rig_select(0);
	return result;
}

void rig_load(const char *chips)
{
	require(rig_try_load(chips), chips);
}

bool rig_bound(void)
{
	return *iio_path();
}

const char *rig_spi_name(void)
{
	return basename(spi_path);
}

const char *rig_iio_name(void)
{
	return basename(iio_path());
}

void rig_bind(void)
{
	require(file_write(DRIVER "/bind", rig_spi_name()), "bind");
}

void rig_unbind(void)
{
	require(file_write(DRIVER "/unbind", rig_spi_name()), "unbind");
}

int file_write(const char *path, const char *text)
{
	int fd = open(path, O_WRONLY), result;

	if (fd < 0)
		return -errno;
	result = or_errno(write(fd, text, strlen(text)));
	close(fd);
	return result < 0 ? result : 0;
}

const char *file_text(const char *path)
{
	static char text[512];
	int fd = or_errno(open(path, O_RDONLY));
	int size = fd < 0 ? fd : or_errno(read(fd, text, sizeof(text) - 1));

	if (fd >= 0)
		close(fd);
	if (size < 0)
		return strerrorname_np(-size);
	while (size && strchr(" \n", text[size - 1]))
		size--;
	text[size] = '\0';
	return text;
}

static long long file_number(const char *path)
{
	const char *text = file_text(path);
	char *end;
	long long number = strtoll(text, &end, 10);

	if (*end || end == text) {
		printf("# %s reads %s\n", path, text);
		exit(EXIT_FAILURE);
	}
	return number;
}

static void file_set(const char *path, long long value)
{
	char text[32];

	snprintf(text, sizeof(text), "%lld", value);
	require(file_write(path, text), path);
}

int adc_write(const char *name, const char *text)
{
	return file_write(join(iio_path(), name), text);
}

const char *adc_text(const char *name)
{
	return file_text(join(iio_path(), name));
}

long adc_number(const char *name)
{
	return (long)file_number(join(iio_path(), name));
}

void adc_set(const char *name, long value)
{
	file_set(join(iio_path(), name), value);
}

const char *voltage(int channel, const char *attribute)
{
	static char name[64];

	snprintf(name, sizeof(name), "in_voltage%d_%s", channel, attribute);
	return name;
}

int emu_write(const char *name, const char *text)
{
	return file_write(emu_path(name), text);
}

long long emu_number(const char *name)
{
	return file_number(emu_path(name));
}

int emu_register(int address)
{
	return (int)strtol(file_text(emu_path("registers")) + 3L * address, NULL, 16);
}

void emu_set(const char *name, long long value)
{
	file_set(emu_path(name), value);
}

int emu_open(int flags)
{
	char path[64];
	int fd;

	snprintf(path, sizeof(path), "/dev/ads129x-emulator%d", selected);
	fd = or_errno(open(path, O_WRONLY | flags));
	require(fd, path);
	return fd;
}

static int32_t range_nv(void)
{
	return strstr(adc_text("name"), "ads1299") ? ADS1299_RANGE_NV : ADS1298_RANGE_NV;
}

int rig_code(int32_t nanovolts)
{
	return (int)lround((double)nanovolts * MAX_CODE / range_nv());
}

void emu_feed(int frames)
{
	int fd = emu_open(0);

	if (!pattern_write(fd, frames, range_nv()))
		require(-errno, "feeding the emulator");
	close(fd);
}

void emu_hold(int32_t nanovolts)
{
	int32_t frame[INPUTS];
	int fd = emu_open(0);

	for (int i = 0; i < INPUTS; i++)
		frame[i] = nanovolts;
	emu_set("flush", 1);
	require(or_errno(write(fd, frame, sizeof(frame))), "feeding the emulator");
	close(fd);
}

int stream_start(int watermark, int length)
{
	for (stream_channels = 0; stream_channels < INPUTS; stream_channels++) {
		char name[64];

		snprintf(name, sizeof(name), "scan_elements/in_voltage%d_en", stream_channels);
		if (adc_write(name, "1") == -ENOENT)
			break;
	}
	adc_set("scan_elements/in_count0_en", 1);
	adc_set("scan_elements/in_count1_en", 1);
	adc_set("scan_elements/in_timestamp_en", 1);
	require(adc_write("current_timestamp_clock", "monotonic"), "choosing the clock");
	adc_set("buffer/length", length);
	adc_set("buffer/watermark", watermark);
	stream_fd = or_errno(open(join("/dev", rig_iio_name()), O_RDONLY | O_NONBLOCK));
	require(stream_fd, "opening the buffer");
	adc_set("buffer/enable", 1);
	return stream_fd;
}

void stream_stop(void)
{
	adc_set("buffer/enable", 0);
	close(stream_fd);
}

bool stream_read(struct scan *scan, int timeout_ms)
{
	struct pollfd ready = { .fd = stream_fd, .events = POLLIN };
	size_t codes = stream_channels * sizeof(scan->codes[0]);
	size_t extras = sizeof(*scan) - sizeof(scan->codes);
	char bytes[sizeof(*scan)];

	if (read(stream_fd, bytes, codes + extras) <= 0 &&
	    (poll(&ready, 1, timeout_ms) <= 0 || read(stream_fd, bytes, codes + extras) <= 0))
		return false;

	memcpy(scan->codes, bytes, codes);
	memcpy((char *)scan + sizeof(scan->codes), bytes + codes, extras);
	return true;
}

bool stream_all_codes_are(const struct scan *scan, int code)
{
	for (int i = 0; i < stream_channels; i++) {
		if (scan->codes[i] != code)
			return false;
	}
	return true;
}

void stream_follow(struct tally *tally, int duration_ms)
{
	int64_t end = now_ns() + duration_ms * MS, left;
	struct scan scan;

	while ((left = end - now_ns()) > 0 && stream_read(&scan, (int)(left / MS) + 1))
		tally_add(tally, &scan, stream_channels);
}

void rig_print_state(const struct scan *scan)
{
	static const char *const driver[] = { "name",
					      "sampling_frequency",
					      "fault_bad_status",
					      "fault_spi_errors",
					      "fault_late_reads",
					      "fault_missed_drdy",
					      "fault_buffer_full",
					      "fault_stalls",
					      "fault_resets",
					      NULL };
	static const char *const emulator[] = { "conversions", "queued",    "consumed",
						"violations",  "registers", NULL };

	if (scan) {
		printf("# chip %d: frame %u, status %06x, %lld us old, codes", selected,
		       scan->frame, scan->status, (long long)(now_ns() - scan->ns) / 1000);
		for (int i = 0; i < stream_channels; i++)
			printf(" %d", scan->codes[i]);
		putchar('\n');
	}
	printf("# chip %d, driver:", selected);
	for (const char *const *name = driver; *name; name++)
		printf(" %s=%s", *name, adc_text(*name));
	printf("\n# chip %d, emulator:", selected);
	for (const char *const *name = emulator; *name; name++)
		printf(" %s=%s", *name, file_text(emu_path(*name)));
	putchar('\n');
	fflush(stdout);
}

static void read_log(void)
{
	while (log_count < MAX_LOG_LINES) {
		char *text = log_lines[log_count].text;
		ssize_t size = read(log_fd, text, sizeof(log_lines[0].text) - 1);

		if (size <= 0)
			break;
		text[size] = '\0';
		text[strcspn(text, "\n")] = '\0';
		log_lines[log_count++].expected = strtol(text, NULL, 10) > LOG_WARNING;
	}
}

bool log_has(const char *text)
{
	bool found = false;

	read_log();
	for (int i = 0; i < log_count; i++) {
		if (strstr(log_lines[i].text, text))
			found = log_lines[i].expected = true;
	}
	return found;
}

int log_surprises(void)
{
	int count = 0;

	read_log();
	for (int i = 0; i < log_count; i++) {
		if (!log_lines[i].expected) {
			printf("# kernel: %s\n", log_lines[i].text);
			count++;
		}
	}
	fflush(stdout);
	return count;
}
