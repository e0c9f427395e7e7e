/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Builds the predictor's lexicon from the shipped everyday words and Onboard's word counts. */

#include "config/settings.h"
#include "content/pool.h"
#include "control/words/predictor.h"

int vocabulary_load(const struct settings *settings, struct pool *pool, struct predictor *predictor,
		    struct error *error);
