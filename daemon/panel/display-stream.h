/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* The person's display (docs/view.md), as an event stream. */

#include "panel/request.h"

request_handler display_stream;
