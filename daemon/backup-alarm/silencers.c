// SPDX-License-Identifier: GPL-2.0-or-later
#include "backup-alarm/silencers.h"

#include <fcntl.h>
#include <linux/input.h>
#include <sys/ioctl.h>

#include "base/alloc.h"
#include "base/text.h"
#include "client/client.h"

/* The kernel takes the lowest free number, and a bedside machine has a handful. */
#define DEVICES_MAX 32

struct silencers {
	sd_bus *bus;
	bool cleared;
	int devices[DEVICES_MAX]; /* /dev/input/eventN, or -1 */
};

static int on_clear(sd_bus_message *call, void *context, sd_bus_error *unused)
{
	struct silencers *silencers = context;

	silencers->cleared = true;
	return sd_bus_reply_method_return(call, "");
}

/* The bus's policy decides who may call. */
static const sd_bus_vtable interface[] = {
	SD_BUS_VTABLE_START(0),
	SD_BUS_METHOD("ClearAlarm", "", "", on_clear, SD_BUS_VTABLE_UNPRIVILEGED),
	SD_BUS_VTABLE_END,
};

static int connect_bus(struct silencers *silencers)
{
	int r = sd_bus_open_system(&silencers->bus);

	if (r >= 0)
		r = sd_bus_add_object_vtable(silencers->bus, NULL, BUS_PATH, BUS_INTERFACE,
					     interface, silencers);
	if (r >= 0)
		r = sd_bus_request_name_async(silencers->bus, NULL, BACKUP_ALARM_NAME, 0, NULL,
					      NULL);
	return r;
}

static void serve_bus(struct silencers *silencers)
{
	int r = silencers->bus ? 0 : connect_bus(silencers);

	while (r >= 0 && (r = sd_bus_process(silencers->bus, NULL)) > 0)
		;
	if (r < 0)
		silencers->bus = sd_bus_close_unref(silencers->bus);
}

/*
 * A daemon that lives for a moment may pass on the person's presses, or tap the key with no name
 * that keeps the screen awake.
 */
static bool is_carers_press(int fd, const struct input_event *event)
{
	char name[32] = "";

	if (event->type != EV_KEY || event->value != 1 || event->code == KEY_UNKNOWN)
		return false;
	ioctl(fd, EVIOCGNAME(sizeof(name) - 1), name);
	return !text_after(name, "bioinput ");
}

static bool was_pressed(int *fd, int number)
{
	struct input_event event;
	char path[32];

	snprintf(path, sizeof(path), "/dev/input/event%d", number);
	if (*fd < 0)
		*fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	if (*fd < 0)
		return false;
	while (read(*fd, &event, sizeof(event)) == sizeof(event))
		if (is_carers_press(*fd, &event))
			return true;
	if (errno != EAGAIN) {
		close(*fd);
		*fd = -1;
	}
	return false;
}

bool silencers_were_used(struct silencers *silencers)
{
	serve_bus(silencers);
	for (int i = 0; i < DEVICES_MAX; i++)
		if (was_pressed(&silencers->devices[i], i))
			return true;
	return silencers->cleared;
}

struct silencers *silencers_new(void)
{
	struct silencers *silencers = new0(struct silencers, 1);

	for (size_t i = 0; i < DEVICES_MAX; i++)
		silencers->devices[i] = -1;
	return silencers;
}

void silencers_free(struct silencers *silencers)
{
	if (!silencers)
		return;
	sd_bus_close_unref(silencers->bus);
	for (size_t i = 0; i < DEVICES_MAX; i++)
		closep(&silencers->devices[i]);
	free(silencers);
}
