/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* What the page needs to watch over the alarm. */

#include "panel/request.h"

/* The daemon's status, with this machine's clock as "now" and its name as "local_name". */
request_handler alarm_status;
/* Takes "seconds"; 0 ends it. */
request_handler alarm_electrodes_off;
