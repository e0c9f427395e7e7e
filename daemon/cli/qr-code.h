/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

#include "base/error.h"

/* Draws @text on standard output, in block characters, for a phone's camera. */
int qr_code_print(const char *text, struct error *error);
