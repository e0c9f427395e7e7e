/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* A trained classifier, stored as versioned JSON. */

#include "base/error.h"

#define MODEL_MAX_BYTES (2 << 20)

struct model;

/* @name is for messages. */
int model_parse(const char *name, const char *text, size_t size, struct model **ret,
		struct error *error);
void model_free(struct model *model);
DEFINE_CLEANUP(struct model *, model_free)
