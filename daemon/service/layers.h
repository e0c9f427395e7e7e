/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * The layers of settings as they are written, mistakes and all, and the settings that come of
 * them. A value that cannot be used gives way to its layer's last good one, or else to the layers
 * below. It stays in its layer, so saving the layer keeps it.
 */

#include "config/assignments.h"
#include "service/storage.h"

/* From the bottom. The command line goes over them all. */
enum layer_place {
	LAYER_PROFILE,
	LAYER_FILES,
	LAYER_TUNED,
	LAYER_ENVIRONMENT,
	LAYER_COUNT,
};

struct layer {
	struct assignments wanted, last_good;
	struct mistakes mistakes;
};

struct layers {
	const struct state_files *files;
	const struct assignments *arguments;
	struct layer of[LAYER_COUNT];
	char profile[SETTING_VALUE_SIZE]; /* which one its layer holds; empty has it read again */
	struct mistakes refused; /* values that are well formed, and do not work */
	struct assignments chosen; /* the values that the layers gave when last resolved */
};

/* Fills empty @layers. A layer with a mistake is laid over its last good copy. */
void layers_read(struct layers *layers, const struct state_files *files,
		 const struct assignments *arguments);
void layers_copy(struct layers *to, const struct layers *from);
void layers_clear(struct layers *layers);

/* Fails only if there is no such profile, and no last good copy of it. */
int layers_resolve(struct layers *layers, struct settings *settings, struct error *error);
/* Whether a layer's last good copy has this value. */
bool layers_had(const struct layers *layers, const struct assignment *item);
/* Saves the usable values as the last good ones. */
void layers_approve(struct layers *layers, struct storage *storage);
