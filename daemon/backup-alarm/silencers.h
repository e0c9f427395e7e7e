/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* How a carer silences the backup alarm: ClearAlarm on the bus, or any key or button. */

#include "base/macro.h"

struct silencers;

/* Nothing is listened to before this, or after it is freed. */
struct silencers *silencers_new(void);
void silencers_free(struct silencers *silencers);
DEFINE_CLEANUP(struct silencers *, silencers_free)

/* Never blocks. Call it often: it also finds new keyboards, and a bus that is back. */
bool silencers_were_used(struct silencers *silencers);
