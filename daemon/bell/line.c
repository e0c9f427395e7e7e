// SPDX-License-Identifier: GPL-2.0-or-later
#include "bell/line.h"

#include <fcntl.h>
#include <glob.h>
#include <linux/gpio.h>
#include <sys/ioctl.h>

#include "base/text.h"

#define CONSUMER "bioinput-bell"

struct search {
	const char *wanted;
	size_t matches;
	const char *path; /* of the last match's chip */
	struct gpio_v2_line_info line;
	const char *forbidden; /* a chip that could not be looked at */
};

/* Whether @wanted is "CHIP:OFFSET" for this line, by the chip's name or its label. */
static bool is_place_of(const char *wanted, const struct gpiochip_info *chip, uint32_t offset)
{
	const char *rest = text_after(wanted, chip->name);
	char ending[sizeof(":4294967295")];

	snprintf(ending, sizeof(ending), ":%u", offset);
	return (rest && streq(rest, ending)) ||
	       streq(text_after(wanted, chip->label) ?: "", ending);
}

/* A BeagleBone's names end in a remark, as in "P8_13 [ehrpwm2b]", which may be left out. */
static bool is_name_of(const char *wanted, const struct gpio_v2_line_info *line)
{
	const char *rest = text_after(line->name, wanted);

	return rest && (!*rest || text_after(rest, " ["));
}

static void search_chip(struct search *search, const char *path)
{
	/* Raspberry Pi OS has a link to one of its chips, which must not count twice. */
	_cleanup_(closep) int fd = open(path, O_RDWR | O_CLOEXEC | O_NOFOLLOW);
	struct gpiochip_info chip;

	if (fd < 0 && (errno == EACCES || errno == EPERM))
		search->forbidden = path;
	if (fd < 0 || ioctl(fd, GPIO_GET_CHIPINFO_IOCTL, &chip) < 0)
		return;
	for (uint32_t offset = 0; offset < chip.lines; offset++) {
		struct gpio_v2_line_info line = { .offset = offset };

		if (ioctl(fd, GPIO_V2_GET_LINEINFO_IOCTL, &line) < 0)
			continue;
		if (is_name_of(search->wanted, &line) ||
		    is_place_of(search->wanted, &chip, offset)) {
			search->matches++;
			search->path = path;
			search->line = line;
		}
	}
}

static int request(const char *path, uint32_t offset, bool active_low)
{
	_cleanup_(closep) int chip = open(path, O_RDWR | O_CLOEXEC);
	/* With no value given, an output starts inactive. */
	struct gpio_v2_line_request request = {
		.offsets = { offset },
		.num_lines = 1,
		.consumer = CONSUMER,
		.config.flags = GPIO_V2_LINE_FLAG_OUTPUT,
	};

	/* Where a released line becomes an input, the bias stays and pulls it inactive. */
	if (active_low)
		request.config.flags |=
			GPIO_V2_LINE_FLAG_ACTIVE_LOW | GPIO_V2_LINE_FLAG_BIAS_PULL_UP;
	else
		request.config.flags |= GPIO_V2_LINE_FLAG_BIAS_PULL_DOWN;
	if (chip < 0 || ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &request) < 0)
		return -errno;
	return request.fd;
}

int line_take(const struct bell_settings *settings, struct error *error)
{
	struct search search = { .wanted = settings->line };
	_cleanup_(globfree) glob_t chips = {};
	int fd;

	glob("/dev/gpiochip*", 0, NULL, &chips);
	for (size_t i = 0; i < chips.gl_pathc; i++)
		search_chip(&search, chips.gl_pathv[i]);

	if (!search.matches && search.forbidden)
		return fail(error, EACCES,
			    "%s may not be opened. Check that 72-bioinput-bell.rules is installed.",
			    search.forbidden);
	if (!search.matches)
		return fail(error, ENOENT,
			    "there is no such GPIO line. Set Bell.Line to a name that \"gpioinfo\" "
			    "lists, or to CHIP:OFFSET.");
	if (search.matches > 1)
		return fail(error, ENOTUNIQ,
			    "%zu GPIO lines have this name. Set Bell.Line to CHIP:OFFSET.",
			    search.matches);
	if (search.line.flags & GPIO_V2_LINE_FLAG_USED)
		return fail(error, EBUSY, "it is in use by \"%s\". Choose a free line.",
			    *search.line.consumer ? search.line.consumer : "the kernel");

	fd = request(search.path, search.line.offset, settings->active_low);
	if (fd < 0)
		return fail(error, -fd, "it cannot be made an output: %s. Choose another line.",
			    strerror(-fd));
	return fd;
}

int line_set(int fd, bool active)
{
	struct gpio_v2_line_values values = { .bits = active, .mask = 1 };

	return ioctl(fd, GPIO_V2_LINE_SET_VALUES_IOCTL, &values) < 0 ? -errno : 0;
}

void line_release(int fd)
{
	line_set(fd, false);
	close(fd);
}
