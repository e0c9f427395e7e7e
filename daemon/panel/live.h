/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Event streams from the daemon's tap. Each has a tap of its own, and loses only its own frames. */

#include "panel/request.h"

request_handler live_traces, live_effort;
