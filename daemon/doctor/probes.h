/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Look-ups in /sys, /proc and the kernel's log. Each gives "" for what it cannot read. */

#include "base/macro.h"

struct probe_text {
	char text[320];
};

/* The first line of a file in /sys or /proc. */
struct probe_text probe_file(const char *format, ...) _printf_(1, 2);
/* The name of the driver that is bound to a device's folder in /sys. */
struct probe_text probe_driver(const char *device);
/* "name (process 12)", for a process that has the device node open. */
struct probe_text probe_reader(const char *node);
bool probe_is_running(const char *name);

/* A descriptor that reads the kernel's log from now on, or -1. */
int probe_log_open(void);
/* The last error that an ADS129x driver has logged since @log was opened or last read. */
struct probe_text probe_log_error(int log);
