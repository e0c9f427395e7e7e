/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* A card's own controls. The alarm turns them up, since a carer may have muted it for the night. */

#include <stdbool.h>

/* Of a control's range, which is usually in decibels. */
#define LOUD_SHARE 0.9

struct mixer;

/* NULL if the card has no controls. */
struct mixer *mixer_raise(int card);
/* Puts the controls back as they were, and frees @mixer. */
void mixer_restore(struct mixer *mixer);

bool mixer_is_muted(int card);
/* False for a card that cannot tell, as a Raspberry Pi's jack cannot. */
bool mixer_jacks_are_empty(int card);
