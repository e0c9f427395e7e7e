// SPDX-License-Identifier: GPL-2.0-or-later
#include "cli/live.h"

#include <poll.h>
#include <signal.h>
#include <sys/signalfd.h>

#include "base/clock.h"

#define RESTART_SECONDS 10
#define RETRY_SECONDS 0.1

int live_open(struct live *live, struct error *error)
{
	sigset_t signals;
	int r;

	*live = (struct live){ .signal_fd = -1 };
	r = client_connect(&live->bus, error);
	if (r >= 0)
		r = tap_open(live->bus, &live->tap, error);
	if (r < 0)
		return r;
	sigemptyset(&signals);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGTERM);
	sigaddset(&signals, SIGHUP);
	sigaddset(&signals, SIGQUIT);
	live->signal_fd = signalfd(-1, &signals, SFD_CLOEXEC);
	if (live->signal_fd >= 0)
		sigprocmask(SIG_BLOCK, &signals, NULL);
	return 0;
}

void live_close(struct live *live)
{
	tap_close(live->tap);
	sd_bus_flush_close_unref(live->bus);
	closep(&live->signal_fd);
}

bool live_wait(struct live *live, int fd, double seconds)
{
	struct pollfd watched[] = {
		{ .fd = live->signal_fd, .events = POLLIN },
		{ .fd = fd, .events = POLLIN },
		{ .fd = live->tap ? tap_fd(live->tap) : -1, .events = POLLIN },
	};

	poll(watched, ARRAY_SIZE(watched), 1000 * seconds);
	live->stop |= watched[0].revents != 0;
	return watched[1].revents;
}

bool live_reopen(struct live *live)
{
	double limit = clock_seconds() + RESTART_SECONDS;
	struct error ignored;

	tap_close(TAKE_PTR(live->tap));
	while (!live->stop && clock_seconds() < limit) {
		if (tap_open(live->bus, &live->tap, &ignored) >= 0)
			return true;
		live_wait(live, -1, RETRY_SECONDS);
	}
	return false;
}
