/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * When the contact is closed during an alarm. A wireless bell rings only as it closes.
 *
 *   alarm      ____/""""""""""""""""""""""\____
 *   Repeat=0   ____/""""""""""""""""""""""\____
 *   otherwise  ____/""\______/""\______/""\____
 *                  |<-Repeat>|  |<- Pulse
 *
 * It reads no clock. An update that comes late stretches a pulse or a gap, and never skips one.
 */

#include "config/sections/bell.h"

/* Zeroed, it begins with a pulse. */
struct pulses {
	bool closed;
	double due; /* of the next change; infinite if there is none */
};

void pulses_update(struct pulses *pulses, const struct bell_settings *settings, double now);
