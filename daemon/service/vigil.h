/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Keeps watch for a person who cannot: sounds the alarm when their input stays lost, feeds
 * systemd's watchdog, and carries the alarm and a pause over a restart, and the mode over a crash.
 */

#include "service/daemon.h"

struct vigil *vigil_new(struct daemon *daemon);
/* An orderly stop: the next start follows no crash. */
void vigil_free(struct vigil *vigil);
void vigil_tick(struct vigil *vigil, double now);
