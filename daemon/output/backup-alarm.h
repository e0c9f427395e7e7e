/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * What bioinput-backup-alarm shares with the daemon and the overlay.
 *
 * From its first tick the daemon locks a file in its runtime directory, which the kernel unlocks
 * however it dies. The file's one byte says whether its alarm was sounding then.
 */

#include "base/language.h"

#define BACKUP_ALARM_FOLDER "/run/bioinput-backup-alarm"

struct running_mark {
	int fd;
	bool locked, alarm;
};

/* The daemon's end. With no @folder it does nothing. */
void running_mark_open(struct running_mark *mark, const char *folder);
void running_mark_update(struct running_mark *mark, bool alarm);
void running_mark_close(struct running_mark *mark);

/* The backup alarm's end: the process that has the mark in @folder, or 0. */
pid_t running_mark_holder(const char *folder);
void running_mark_wait_for_release(const char *folder);
bool running_mark_had_alarm(const char *folder);

/* What a carer is told and shown while it sounds. */
const char *backup_alarm_advice(const struct language *language);
