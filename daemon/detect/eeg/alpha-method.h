/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* A way to tell from alpha that the eyes are closed. */

#include "detect/controls.h"

#define ALPHA_STEP_SECONDS 0.125

struct alpha_method {
	double delay; /* seconds from closing the eyes to the press, as a rule */
	void *(*create)(double rate, size_t trace_count);
	void (*destroy)(void *state);
	/* What has been learned of the person is kept. */
	void (*restart)(void *state);
	void (*process)(void *state, const double *traces, const struct input_settings *settings,
			struct control *control);
};

extern const struct alpha_method alpha_peak, alpha_spinelli;

/* Sets the control's lines from the method's own, as Sensitivity, Press and Release change them. */
void alpha_set_lines(struct control *control, const struct input_settings *settings, double press,
		     double release);
