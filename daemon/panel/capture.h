/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* The one recording that may be under way. */

#include "panel/request.h"

request_handler capture_state, capture_start, capture_mark, capture_stop;

bool capture_is_writing(const char *name);
/* Finishes the file. */
void capture_shut_down(void);
