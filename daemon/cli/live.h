/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* The daemon's stream for a command that runs until it is told to stop. */

#include "client/tap.h"

struct live {
	sd_bus *bus;
	struct tap *tap;
	int signal_fd;
	bool stop; /* Ctrl-C or the like has come */
};

/* From here on, the signals that end a program set @stop. Close it even after a failure. */
int live_open(struct live *live, struct error *error);
void live_close(struct live *live);

/* Waits up to @seconds for frames, a signal, or input on @fd (or -1). True if @fd is readable. */
bool live_wait(struct live *live, int fd, double seconds);

/* After tap_read() has failed: opens a new tap, waiting some seconds for a restart. */
bool live_reopen(struct live *live);
