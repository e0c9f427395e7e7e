// SPDX-License-Identifier: GPL-2.0-or-later
#include "overlay/supervisor.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include "base/clock.h"
#include "base/log.h"

/* A small board may take long to start GTK and to find its fonts. */
#define START_MS 120000
#define STARTING_BEATS 4
#define FROZEN_MS 3000
/* The least time from one start to the next. */
#define RESTART_SECONDS 1

struct ending {
	int status; /* from waitpid() */
	bool had_begun;
};

static int beat_fd = -1;

void supervisor_beat(void)
{
	send(beat_fd, "", 1, MSG_DONTWAIT | MSG_NOSIGNAL);
}

/* Returns when the child has ended or frozen, and says whether it ever sent a heartbeat. */
static bool follow_beats(pid_t child, int fd)
{
	for (unsigned long beats = 0;; beats++) {
		struct pollfd waiting = { fd, POLLIN, 0 };
		char beat;

		if (poll(&waiting, 1, beats < STARTING_BEATS ? START_MS : FROZEN_MS) == 0) {
			log_warning("the display has frozen.");
			kill(child, SIGKILL);
			return beats > 0;
		}
		if (recv(fd, &beat, 1, 0) <= 0)
			return beats > 0;
	}
}

static int run_child(int (*run)(void), struct ending *ending)
{
	_cleanup_(closep) int listening = -1;
	int pair[2];
	pid_t child;

	if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, pair) < 0)
		return -1;
	listening = pair[0];
	beat_fd = pair[1];
	child = fork();
	if (child == 0) {
		prctl(PR_SET_PDEATHSIG, SIGTERM);
		exit(run());
	}
	close(beat_fd);
	if (child < 0)
		return -1;
	ending->had_begun = follow_beats(child, listening);
	return waitpid(child, &ending->status, 0);
}

int supervise(int (*run)(void))
{
	for (;;) {
		struct timespec next = timespec_from_seconds(clock_seconds() + RESTART_SECONDS);
		struct ending ending;

		if (run_child(run, &ending) < 0) {
			log_error("cannot start: %s.", strerror(errno));
			return EXIT_FAILURE;
		}
		if (WIFSIGNALED(ending.status)) {
			log_warning("%s. Starting again.", strsignal(WTERMSIG(ending.status)));
		} else if (ending.had_begun) {
			/* GTK exits on any error of the display's protocol. */
			log_warning("lost the display. Starting again.");
		} else if (WEXITSTATUS(ending.status) == EXIT_NEEDS_X11) {
			/* GNOME has no layer shell, but keeps Xwayland's pop-ups on top. */
			setenv("GDK_BACKEND", "x11", true);
		} else {
			return WEXITSTATUS(ending.status);
		}
		clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &next, NULL);
	}
}
