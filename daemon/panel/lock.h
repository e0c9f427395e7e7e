/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

#include <pthread.h>

#include "base/macro.h"

DEFINE_CLEANUP(pthread_mutex_t *, pthread_mutex_unlock)

/* Holds @mutex until the end of the enclosing block. */
#define LOCK_SCOPE(mutex)                                                                 \
	_cleanup_(pthread_mutex_unlockp) __attribute__((unused)) pthread_mutex_t *held_ = \
		(pthread_mutex_lock(mutex), (mutex))
