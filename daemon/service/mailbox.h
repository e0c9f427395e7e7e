/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Carries messages from one thread to the loop, in order. A socket would do, but at 250 messages a
 * second it costs a tenth of the daemon's time.
 */

#include "base/macro.h"

/* What may wait at once: over a second of 8 channels at 1 kHz. */
#define MAILBOX_BYTES (128 << 10)

struct mailbox;

int mailbox_new(struct mailbox **ret);
/* Once neither side uses it. */
void mailbox_free(struct mailbox *mailbox);

/* The sender's side. This waits while it is full, and returns false once it is closed. */
bool mailbox_post(struct mailbox *mailbox, const void *message, size_t size);
/* Sleeps, and returns true as soon as it is closed. */
bool mailbox_wait_closed(struct mailbox *mailbox, double seconds);

/* The loop's side. Watch the descriptor with EPOLLET: nobody needs to read it. */
int mailbox_fd(const struct mailbox *mailbox);
/* Each message is aligned for a double, and lasts for the call. */
void mailbox_collect(struct mailbox *mailbox,
		     void (*take)(void *context, const void *message, size_t size), void *context);
void mailbox_close(struct mailbox *mailbox);
