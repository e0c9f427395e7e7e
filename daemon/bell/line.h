/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * The GPIO line, through the character device's v2 ioctls. Active is the relay energised, and
 * inactive is a call. A held line is a file descriptor.
 */

#include "config/sections/bell.h"

/* Takes the line as an inactive output, and returns its descriptor. */
int line_take(const struct bell_settings *settings, struct error *error);
/* Returns a negative errno if its chip has gone. */
int line_set(int fd, bool active);
/* Makes it inactive first, because many kernels leave a released output as it was. */
void line_release(int fd);
