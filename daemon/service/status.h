/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

#include "base/json.h"
#include "service/acquisition.h"
#include "service/call-log.h"

/* As docs/dbus.md describes it. The caller puts the result. */
json_object *status_to_json(const struct pipeline *pipeline, const struct acquisition_state *stream,
			    const struct problems *problems, const struct call_log *calls,
			    bool can_undo);
/* Empties the parts of a @status that move with each press. */
void status_hide_presses(json_object *status);
