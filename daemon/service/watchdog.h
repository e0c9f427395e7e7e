/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* systemd's watchdog, which kills a daemon whose loop has stopped. */

#include <stdbool.h>

/* It starts zeroed. */
struct watchdog {
	double due;
};

void watchdog_feed(struct watchdog *watchdog, double now);
/* Gives the loop much longer while it loads files. */
void watchdog_set_loading(bool loading);
