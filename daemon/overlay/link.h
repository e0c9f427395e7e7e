/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Follows the daemon on a thread of its own, and finds it again whenever it or the bus is lost. */

#include "config/settings.h"
#include "overlay/pictures.h"

struct news {
	json_object *view; /* the daemon's, or one that says why there is none */
	const struct language *language;
	struct overlay_settings settings;
	struct pictures *pictures; /* NULL unless they are new */
};

/* @deliver runs in the main loop with the latest news, and owns its view and pictures. */
void link_start(void (*deliver)(struct news *news, void *context), void *context);
