/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

#include "config/settings.h"

/*
 * Rewrites @settings for an input whose model cannot be loaded. Its controls count as lost, as if
 * its leads were off. If that leaves the person no switch, any effort on its channels becomes one.
 */
void settings_drop_model(struct settings *settings, size_t input);
