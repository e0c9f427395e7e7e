/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* The recordings that the panel keeps. Requests pick one by "name". */

#include "panel/request.h"

#define ARCHIVE_SUFFIX ".bdf"

const char *archive_directory(void);

request_handler archive_list, archive_download, archive_delete, archive_page, archive_report;
