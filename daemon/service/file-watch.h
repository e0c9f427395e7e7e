/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Notices that a board, table, model, profile or catalogue has come or changed. It polls, since a
 * file may come with a disk that is mounted late, of which inotify says nothing.
 */

#include "service/layers.h"

struct file_watch;

struct file_watch *file_watch_new(struct storage *storage);
void file_watch_free(struct file_watch *watch);

/* Looks now, at the usual folders and at the paths in @layers. Call it before loading them. */
void file_watch_reset(struct file_watch *watch, const struct layers *layers);
/* Whether they have changed since. It looks again now and then, off the loop. */
bool file_watch_poll(struct file_watch *watch, double now);
