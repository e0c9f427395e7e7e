/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

#include "config/settings.h"

/*
 * The settings that the daemon would start with, for a program that cannot ask it. Those in its
 * unit are as they last worked. What the caller may not read of the state directory is left out.
 */
int stored_settings_read(struct settings *settings, struct error *error);
