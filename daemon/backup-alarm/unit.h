/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* What systemd is doing about bioinputd.service. Each call may wait a few seconds for the bus. */

#include <stdbool.h>

/* It runs, or systemd is trying to make it run. */
bool unit_is_started(void);
/*
 * After a mistake in "systemctl edit bioinputd", systemd does not even try, at boot or after a
 * crash. A unit that was then stopped on purpose does not count.
 */
bool unit_is_broken(bool at_boot);
