/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Turns clicks and movements into reports of whole steps. */

#include "output/pacer.h"

#define POINTER_BUTTONS (BTN_MIDDLE - BTN_LEFT + 1)
/* The most reports that one call can need. */
#define POINTER_REPORTS_MAX 32

struct remainder {
	double x, y;
};

struct pointer {
	struct pacer *pacer;
	bool held[POINTER_BUTTONS];
	struct remainder moved, scrolled;
	struct report place; /* the last REPORT_POINT, if there has been one */
	bool is_at_place;
};

void pointer_button(struct pointer *pointer, unsigned int code, bool down);
void pointer_move(struct pointer *pointer, double x, double y);
void pointer_scroll(struct pointer *pointer, double right, double down);
void pointer_point(struct pointer *pointer, double x, double y);
void pointer_release_all(struct pointer *pointer);
