/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Tests the driver, the chips and the electrodes in turn. No other program may be reading. */

#include "config/settings.h"
#include "doctor/findings.h"

/* Stops early once @interrupted is set. Either way, the chips get their settings back. */
void doctor_examine_source(struct findings *findings, const struct source_settings *settings,
			   const volatile int *interrupted);
