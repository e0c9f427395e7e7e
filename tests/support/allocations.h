/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

#include "base/macro.h"

/* How many there have been in this process. Without AddressSanitizer, always 0. */
size_t allocations_so_far(void);
