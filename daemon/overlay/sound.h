/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Plays the daemon's sound, and the backup alarm's, in this session, on threads of their own. */
void sound_start(void);
