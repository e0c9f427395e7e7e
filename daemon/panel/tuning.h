/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * The settings that the panel may change: numbers, flags and choices. Text is left out, since it
 * can point the daemon at a file or a host, and so is the wiring, which is the installer's.
 */

#include "panel/request.h"

request_handler tuning_list, tuning_change;
