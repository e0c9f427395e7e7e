/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * The call for help, and the alarm. It hears the inputs before any mode does, and lives through
 * every change of settings. Like the modes, it does no I/O and reads no clock.
 */

#include "control/controller.h"
#include "detect/activity.h"
#include "help/alarm.h"
#include "help/silence.h"

/* A wash and a change of electrodes take well under this. */
#define MAX_ELECTRODES_OFF_SECONDS 3600

struct help;

/* What a restart must carry over. */
struct help_memory {
	enum alarm_cause cause;
	struct silence silence;
};

/* What only the daemon knows. At first both are false. */
struct help_surroundings {
	bool cut_off; /* presses would come to nothing: no mouse and keyboard, or crash upon crash
		       */
	bool attended; /* the doctor has the chip, so someone is there */
};

/* @settings are read for as long as it lives, and may change between steps. */
struct help *help_new(const struct settings *settings, struct action_sink sink);
void help_free(struct help *help);

/* For the controller. It takes the modes' calls for help, and passes the rest on. */
struct action_sink help_sink(struct help *help);
/* After each controller_attach(). @activities may be NULL. */
void help_attach(struct help *help, const struct controller *controller,
		 const struct activities *activities);
/* Before each controller_step(). */
void help_step(struct help *help, struct controller *controller, double now);
void help_show(const struct help *help, struct view *view);

/* A test ends by itself. */
void help_raise_alarm(struct help *help, enum alarm_cause cause);
void help_clear_alarm(struct help *help);
/* As silence_excuse(). Calls are still heard meanwhile. */
void help_electrodes_off(struct help *help, double seconds);
void help_set_surroundings(struct help *help, struct help_surroundings surroundings);

/* Whether the person has a control that works, the fallback included. */
bool help_has_input(const struct help *help);
struct help_memory help_memory(const struct help *help);
void help_restore(struct help *help, const struct help_memory *memory);
