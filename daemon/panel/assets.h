/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* The page's own files. */

#include "panel/request.h"

request_handler assets_get;
