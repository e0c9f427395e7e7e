/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Ways to combine EEG electrodes. A montage is named by one of:
 *
 *   "" or "referential"   the channels as they are
 *   "referential:A1"      each less that electrode
 *   "average"             each less the mean of all
 *   "longitudinal"        those of the chain's pairs that are there
 *   "transverse"          likewise
 *   "bipolar"             each less the next
 *   "C3-F3,C4-F4,Cz"      pairs, and single electrodes
 */

#include "signal/stream.h"

/* The montages that need no electrode names; ends with NULL. */
extern const char *const montage_names[];

struct montage;

/* @channels limits what the named montages use; NULL means all. A list may name any channel. */
int montage_new(const char *name, const struct stream_format *format,
		const struct channel_set *channels, struct montage **ret, struct error *error);
void montage_free(struct montage *montage);
DEFINE_CLEANUP(struct montage *, montage_free)

/* The format of the traces, with labels such as "C3-F3". */
const struct stream_format *montage_format(const struct montage *montage);
/* The channels that go in. */
const struct channel_set *montage_sources(const struct montage *montage);
/* A trace's lead is off if one of its electrodes' is. The result lasts until the next call. */
const struct frame *montage_apply(struct montage *montage, const struct frame *frame);

/*
 * The position of a 10-20 electrode, or -1. "EEG T7-REF" and "t3." are both T3. Any channel is
 * also found by its whole label.
 */
int montage_find_electrode(const struct stream_format *format, const char *name);
