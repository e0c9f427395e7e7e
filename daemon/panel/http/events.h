/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

#include "client/panel-secret.h"
#include "panel/request.h"

/* Sends @stream as server-sent events for as long as @secret holds. Takes over @stream. */
struct MHD_Response *events_reply(struct event_stream *stream, const struct panel_secret *secret,
				  const struct language *error_language);
