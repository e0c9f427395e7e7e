/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* The name by which phones on the home network find this machine, through multicast DNS. */

#include <limits.h>

struct panel_name {
	char text[HOST_NAME_MAX + sizeof(".local")];
};

/* "bedside.local" for the host "bedside" or "bedside.example.org". */
struct panel_name panel_local_name(void);
