/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Guided set-up: the ways of use, and the one exercise that may be under way. */

#include "panel/request.h"

request_handler setup_list_ways, setup_choose_way, setup_list_exercises;
request_handler setup_start, setup_state, setup_follow, setup_stop, setup_keep, setup_discard;

/* Ends the exercise, so that the person's presses count again. */
void setup_shut_down(void);
