// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * This board as a USB keyboard and mouse. The reports match the descriptors in
 * systemd/bioinput-gadget.
 *
 * A report that is written while the host is not listening waits in the controller and arrives
 * when the host is back, perhaps hours later. So nothing is written unless the link is up, and
 * after every interruption the first reports say that nothing is held.
 */
#include <fcntl.h>
#include <limits.h>

#include "base/alloc.h"
#include "base/file.h"
#include "base/text.h"
#include "output/backend.h"

#define KEYS_AT_ONCE 6
#define USAGE_FIRST_MODIFIER 0xe0
/* A host polls every few milliseconds. One that takes this long has stopped. */
#define STALL_SECONDS 0.25
/* The wait after a refused report, each of which the kernel logs. */
#define REFUSED_SECONDS 1

/* The keyboard page of the HID Usage Tables, in order from usage 4. */
/* clang-format off */
static const uint8_t usage_keys[] = {
	[0x04] = KEY_A, KEY_B, KEY_C, KEY_D, KEY_E, KEY_F, KEY_G, KEY_H, KEY_I, KEY_J, KEY_K, KEY_L,
	KEY_M, KEY_N, KEY_O, KEY_P, KEY_Q, KEY_R, KEY_S, KEY_T, KEY_U, KEY_V, KEY_W, KEY_X, KEY_Y,
	KEY_Z, KEY_1, KEY_2, KEY_3, KEY_4, KEY_5, KEY_6, KEY_7, KEY_8, KEY_9, KEY_0, KEY_ENTER,
	KEY_ESC, KEY_BACKSPACE, KEY_TAB, KEY_SPACE, KEY_MINUS, KEY_EQUAL, KEY_LEFTBRACE,
	KEY_RIGHTBRACE, KEY_BACKSLASH,
	[0x33] = KEY_SEMICOLON, KEY_APOSTROPHE, KEY_GRAVE, KEY_COMMA, KEY_DOT, KEY_SLASH,
	KEY_CAPSLOCK, KEY_F1, KEY_F2, KEY_F3, KEY_F4, KEY_F5, KEY_F6, KEY_F7, KEY_F8, KEY_F9, KEY_F10,
	KEY_F11, KEY_F12, KEY_SYSRQ, KEY_SCROLLLOCK, KEY_PAUSE, KEY_INSERT, KEY_HOME, KEY_PAGEUP,
	KEY_DELETE, KEY_END, KEY_PAGEDOWN, KEY_RIGHT, KEY_LEFT, KEY_DOWN, KEY_UP, KEY_NUMLOCK,
	KEY_KPSLASH, KEY_KPASTERISK, KEY_KPMINUS, KEY_KPPLUS, KEY_KPENTER, KEY_KP1, KEY_KP2, KEY_KP3,
	KEY_KP4, KEY_KP5, KEY_KP6, KEY_KP7, KEY_KP8, KEY_KP9, KEY_KP0, KEY_KPDOT, KEY_102ND,
	KEY_COMPOSE,
	[0x7f] = KEY_MUTE, KEY_VOLUMEUP, KEY_VOLUMEDOWN,
	[0x87] = KEY_RO, KEY_KATAKANAHIRAGANA, KEY_YEN,
	[USAGE_FIRST_MODIFIER] = KEY_LEFTCTRL, KEY_LEFTSHIFT, KEY_LEFTALT, KEY_LEFTMETA,
	KEY_RIGHTCTRL, KEY_RIGHTSHIFT, KEY_RIGHTALT, KEY_RIGHTMETA,
};
/* clang-format on */

struct held {
	uint8_t modifiers, keys[KEYS_AT_ONCE];
	uint8_t buttons;
};

struct function {
	int fd;
	bool busy;
	double busy_since;
	bool owes_release;
};

struct gadget {
	struct backend backend;
	char *folder;
	struct function functions[DEVICE_COUNT];
	struct held held;
	bool interrupted;
	double refused_at;
};

static int open_link(const struct gadget *gadget, const char *name, int flags)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/%s", gadget->folder, name);
	return open(path, flags | O_NONBLOCK | O_CLOEXEC);
}

static bool attribute_is(const struct gadget *gadget, const char *name, const char *value)
{
	_cleanup_(closep) int fd = open_link(gadget, name, O_RDONLY);
	char text[32] = "";

	return fd >= 0 && read(fd, text, sizeof(text) - 1) > 0 && streq(text_trim(text), value);
}

static void close_functions(struct gadget *gadget)
{
	for (size_t i = 0; i < DEVICE_COUNT; i++) {
		closep(&gadget->functions[i].fd);
		gadget->functions[i].fd = -1;
	}
}

static enum link read_link(struct gadget *gadget)
{
	for (enum device device = 0; device < DEVICE_COUNT; device++) {
		int *fd = &gadget->functions[device].fd;

		if (*fd < 0)
			*fd = open_link(gadget, device_name(device), O_WRONLY);
		if (*fd < 0)
			return LINK_MISSING;
	}
	/* Controllers differ in which of the two they keep up to date. */
	if (attribute_is(gadget, "state", "configured"))
		return attribute_is(gadget, "suspended", "1") ? LINK_ASLEEP : LINK_UP;
	return attribute_is(gadget, "state", "suspended") ? LINK_ASLEEP : LINK_UNPLUGGED;
}

static void hold_key(struct held *held, unsigned int key, bool down)
{
	const uint8_t *found = memchr(usage_keys, (int)key, sizeof(usage_keys));
	uint8_t usage = found ? found - usage_keys : 0;
	uint8_t *slot = memchr(held->keys, down ? 0 : usage, KEYS_AT_ONCE);

	if (usage >= USAGE_FIRST_MODIFIER) {
		unsigned int bit = 1U << (usage - USAGE_FIRST_MODIFIER);

		held->modifiers = down ? held->modifiers | bit : held->modifiers & ~bit;
	} else if (slot) {
		*slot = down ? usage : 0;
	}
}

static size_t encode(const struct report *report, struct held *held, uint8_t bytes[8])
{
	switch (report->type) {
	case REPORT_KEY:
		hold_key(held, report->x, report->y);
		bytes[0] = held->modifiers;
		memcpy(bytes + 2, held->keys, KEYS_AT_ONCE);
		return 8;
	case REPORT_BUTTON:
		held->buttons &= ~(1U << (report->x - BTN_LEFT));
		held->buttons |= report->y << (report->x - BTN_LEFT);
		break;
	case REPORT_MOVE:
		bytes[1] = report->x;
		bytes[2] = report->y;
		break;
	case REPORT_SCROLL:
		bytes[3] = report->y;
		bytes[4] = report->x;
		break;
	case REPORT_POINT:
	case REPORT_AXES:
		bytes[1] = report->x;
		bytes[2] = (uint16_t)report->x >> 8;
		bytes[3] = report->y;
		bytes[4] = (uint16_t)report->y >> 8;
		return 5;
	}
	bytes[0] = held->buttons;
	return 5;
}

static int write_report(struct gadget *gadget, const struct report *report, double now)
{
	struct function *function = &gadget->functions[report_device(report)];
	struct held held = gadget->held;
	uint8_t bytes[8] = {};

	if (write(function->fd, bytes, encode(report, &held, bytes)) >= 0) {
		gadget->held = held;
		function->busy = false;
		return 0;
	}
	if (errno != EAGAIN) {
		/* The gadget may have been set up afresh, with new device nodes. */
		close_functions(gadget);
		gadget->refused_at = now;
		return -ENOLINK;
	}
	if (!function->busy)
		function->busy_since = now;
	function->busy = true;
	return now - function->busy_since < STALL_SECONDS ? -EAGAIN : -ETIMEDOUT;
}

static void owe_releases(struct gadget *gadget)
{
	gadget->held = (struct held){};
	for (enum device device = 0; device < DEVICE_COUNT; device++)
		gadget->functions[device].owes_release = device != DEVICE_ABSOLUTE;
}

static int pay_release(struct gadget *gadget, enum device device, double now)
{
	static const struct report at_rest[] = {
		[DEVICE_KEYBOARD] = { REPORT_KEY, KEY_LEFTCTRL, 0 },
		[DEVICE_POINTER] = { REPORT_MOVE, 0, 0 },
		[DEVICE_AXES] = { REPORT_AXES, 0, 0 },
	};
	struct function *function = &gadget->functions[device];
	int r = function->owes_release ? write_report(gadget, &at_rest[device], now) : 0;

	function->owes_release = r < 0;
	return r;
}

static enum link gadget_check(struct backend *backend, double now)
{
	struct gadget *gadget = container_of(backend, struct gadget, backend);
	enum link link = read_link(gadget);

	/* Some controllers go on saying "configured" with the cable out. */
	if (link == LINK_UP && now - gadget->refused_at < REFUSED_SECONDS)
		link = LINK_UNPLUGGED;
	if (link == LINK_UP && gadget->interrupted)
		link = LINK_ASLEEP;
	gadget->interrupted = false;
	for (enum device device = 0; device < DEVICE_COUNT && link == LINK_UP; device++)
		if (pay_release(gadget, device, now) == -ENOLINK)
			link = LINK_UNPLUGGED;
	if (link != LINK_UP)
		owe_releases(gadget);
	return link;
}

static int gadget_send(struct backend *backend, const struct report *report, double now)
{
	struct gadget *gadget = container_of(backend, struct gadget, backend);
	enum device device = report_device(report);
	int r = read_link(gadget) == LINK_UP ? pay_release(gadget, device, now) : -ENOLINK;

	if (r == 0)
		r = write_report(gadget, report, now);
	/* Hosts poll a joystick only while a game is open, and that is no fault. */
	if (device == DEVICE_AXES && r != -ENOLINK)
		return r < 0 ? -EAGAIN : 0;
	if (r < 0 && r != -EAGAIN)
		gadget->interrupted = true;
	return r;
}

static void gadget_wake(struct backend *backend)
{
	struct gadget *gadget = container_of(backend, struct gadget, backend);
	_cleanup_(closep) int fd = open_link(gadget, "wake", O_WRONLY);

	if (fd >= 0)
		file_write_all(fd, "1", 1);
}

static void gadget_free(struct backend *backend)
{
	struct gadget *gadget = container_of(backend, struct gadget, backend);

	close_functions(gadget);
	free(gadget->folder);
	free(gadget);
}

struct backend *gadget_new(const char *folder)
{
	struct gadget *gadget = new0(struct gadget, 1);

	gadget->backend = (struct backend){ gadget_send, gadget_check, gadget_wake, gadget_free };
	gadget->refused_at = -REFUSED_SECONDS;
	gadget->folder = xstrdup(folder);
	for (size_t i = 0; i < DEVICE_COUNT; i++)
		gadget->functions[i].fd = -1;
	/* The daemon before this one may have died with a key down. */
	owe_releases(gadget);
	return &gadget->backend;
}
