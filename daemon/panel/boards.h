/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * The phrases and the person's own board: Open Board Format files, which the daemon checks and
 * keeps. The page edits the phrases as such a file, one for each "language".
 */

#include "panel/request.h"

request_handler boards_fetch_phrases, boards_store_phrases;
request_handler boards_name_own, boards_import_own, boards_remove_own;
