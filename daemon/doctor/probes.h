/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Small questions to the kernel. Each answers with "" or false where it may not look. */

#include "base/macro.h"

struct answer {
	char text[320];
};

/* The first line of a file in /sys or /proc. */
struct answer probe_file(const char *format, ...) _printf_(1, 2);
/* The name of the driver that is bound to a device's folder in /sys. */
struct answer probe_driver(const char *device);
/* "name (process 12)", for a process that has the device node open. */
struct answer probe_reader(const char *node);

/* The kernel's log from now on, or -1. */
int probe_log_open(void);
/* The last complaint of an ADS129x driver since the log was opened or last asked. */
struct answer probe_log_complaint(int log);
