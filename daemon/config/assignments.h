/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Lists of "Name=value", and of those among them that are mistakes. */

#include "config/settings.h"

#define SETTINGS_VERSION 1
#define PROFILE_SETTING "General.Profile"
#define LANGUAGE_SETTING "General.Language"

struct assignment {
	char name[SETTING_NAME_SIZE]; /* as the table spells it */
	char value[SETTING_VALUE_SIZE];
};

/* Zeroed, it is empty. A name stands in it once. */
struct assignments {
	size_t count;
	struct assignment *items;
};

struct mistake {
	struct assignment setting; /* with no name, for text that is not even "Name=value" */
	struct error cause;
};

/* Zeroed, it is empty. */
struct mistakes {
	size_t count;
	struct mistake *items;
};

void assignments_clear(struct assignments *list);
void assignments_copy(struct assignments *to, const struct assignments *from);

/* These three check the name and the value against the table. */
int assignments_set(struct assignments *list, const char *name, const char *value,
		    struct error *error);
int assignments_add(struct assignments *list, const char *name_and_value, struct error *error);
/* "Name=value" sets, and "Name" takes the name out. */
int assignments_change(struct assignments *list, const char *change, struct error *error);
/* NULL if the list does not set it. */
const char *assignments_get(const struct assignments *list, const char *name);
/* These two check nothing. */
void assignments_put(struct assignments *list, const char *name, const char *value);
void assignments_remove(struct assignments *list, const char *name);
/*
 * Notes what assignments_set() refused with @cause. If a file can hold it, it goes into @list as
 * it is, so that saving @list does not lose it.
 */
void assignments_keep_mistake(struct assignments *list, struct mistakes *mistakes, const char *name,
			      const char *value, const struct error *cause);

/* Adds the variables named like BIOINPUT_INPUT2_CHANNELS. */
void assignments_from_environment(struct assignments *list, struct mistakes *mistakes);

void mistakes_clear(struct mistakes *list);
void mistakes_copy(struct mistakes *to, const struct mistakes *from);
void mistakes_add(struct mistakes *list, const char *name, const char *value,
		  const struct error *cause);
/* NULL if it is not there. */
const struct mistake *mistakes_find(const struct mistakes *list, const char *name,
				    const char *value);
/* Those of @name; with a @value, only that one. */
void mistakes_remove(struct mistakes *list, const char *name, const char *value);

/* The caller frees the path. */
int profile_find(const char *name, char **path, struct error *error);

/*
 * Defaults, then the profile that the layers choose, then each layer over the one before.
 * @layers ends with NULL.
 */
int assignments_resolve(const struct assignments *const *layers, struct settings *settings,
			struct error *error);
