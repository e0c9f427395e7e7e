/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Turns a card's own volume up for the alarm, since a carer may have muted it for the night. */

struct mixer;

/* NULL if the card has no controls. */
struct mixer *mixer_raise(int card);
/* Puts the controls back as they were, and frees @mixer. */
void mixer_restore(struct mixer *mixer);
