/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Lists of "Name=value", each checked against the table as it is added. */

#include "config/settings.h"

#define SETTINGS_VERSION 1

struct assignment {
	char name[SETTING_NAME_SIZE]; /* as the table spells it */
	char value[SETTING_VALUE_SIZE];
};

/* Zeroed, it is empty. A name stands in it once. */
struct assignments {
	size_t count;
	struct assignment *items;
};

void assignments_clear(struct assignments *list);
void assignments_copy(struct assignments *to, const struct assignments *from);

int assignments_set(struct assignments *list, const char *name, const char *value,
		    struct error *error);
int assignments_add(struct assignments *list, const char *name_and_value, struct error *error);
/* "Name=value" sets, and "Name" takes the name out. */
int assignments_change(struct assignments *list, const char *change, struct error *error);
/* NULL if the list does not set it. */
const char *assignments_get(const struct assignments *list, const char *name);

/* Adds the variables named like BIOINPUT_INPUT2_CHANNELS. */
int assignments_from_environment(struct assignments *list, struct error *error);

/*
 * Defaults, then the profile that the layers choose, then each layer over the one before.
 * @layers ends with NULL.
 */
int assignments_resolve(const struct assignments *const *layers, struct settings *settings,
			struct error *error);
