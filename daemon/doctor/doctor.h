/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Walks from the wiring to the first signal. Nobody else may be reading the chips. */

#include "config/settings.h"
#include "doctor/findings.h"

/* Stops early once @interrupted is set. Either way, the chips get their settings back. */
void doctor_examine_source(struct findings *findings, const struct source_settings *settings,
			   const volatile int *interrupted);
