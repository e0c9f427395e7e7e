// SPDX-License-Identifier: GPL-2.0-or-later
#include "service/suspects.h"

#include "base/alloc.h"
#include "base/text.h"

/* Enough to try alone each value of a set-up that changes every setting of several inputs. */
#define MAX_GUESSES 200

void suspects_clear(struct suspects *suspects)
{
	mistakes_clear(&suspects->cleared);
}

void suspects_reset(struct suspects *suspects, const struct layers *layers)
{
	suspects_clear(suspects);
	*suspects = (struct suspects){ .standing = layers->refused.count };
}

/* The whole of @value, an item of its list, or a word of it. */
static bool quotes(const char *message, const char *value)
{
	_cleanup_(freep) char *whole = xasprintf("\"%s\"", value), *copy = xstrdup(value);
	bool found = strcasestr(message, whole);

	for (char *rest = copy, *part; !found && (part = strsep(&rest, ", "));) {
		_cleanup_(freep) char *quoted = xasprintf("\"%s\"", part);

		found = *part && strcasestr(message, quoted);
	}
	return found;
}

/* Each sign outweighs all those after it. */
static int suspicion(const struct layers *layers, const struct assignment *item,
		     const char *message)
{
	_cleanup_(freep) char *section =
		xasprintf("[%.*s]", (int)strcspn(item->name, "."), item->name);

	return 16 * (strstr(message, item->name) != NULL) + 8 * quotes(message, item->value) +
	       4 * (strstr(message, section) != NULL) + 2 * !layers_had(layers, item) +
	       !streq(item->name, PROFILE_SETTING);
}

static bool is_cleared(const struct suspects *suspects, const struct assignment *item,
		       const struct error *failure)
{
	for (size_t i = 0; !suspects->last_resort && i < suspects->cleared.count; i++) {
		const struct mistake *cleared = &suspects->cleared.items[i];

		if (streq(cleared->setting.name, item->name) &&
		    streq(cleared->setting.value, item->value) &&
		    streq(cleared->cause.message, failure->message))
			return true;
	}
	return false;
}

static const struct assignment *likeliest(const struct suspects *suspects,
					  const struct layers *layers, const struct error *failure)
{
	const struct assignment *best = NULL;
	int most = -1;

	for (size_t i = 0; i < layers->chosen.count; i++) {
		const struct assignment *item = &layers->chosen.items[i];
		int score = suspicion(layers, item, failure->message);

		/* No part refuses a language. */
		if (score > most && !streq(item->name, LANGUAGE_SETTING) &&
		    !is_cleared(suspects, item, failure)) {
			best = item;
			most = score;
		}
	}
	return best;
}

/* If @failure has come before, then nothing that was left out since has helped. */
static void put_back(struct suspects *suspects, struct layers *layers, const struct error *failure)
{
	struct mistakes *refused = &layers->refused;

	for (size_t i = suspects->standing; i < refused->count; i++) {
		const struct mistake *guess = &refused->items[i];

		if (streq(guess->cause.message, failure->message)) {
			mistakes_add(&suspects->cleared, guess->setting.name, guess->setting.value,
				     failure);
			refused->count = i;
		}
	}
}

bool suspects_next(struct suspects *suspects, struct layers *layers, const struct error *failure)
{
	const struct assignment *item;
	struct settings settings;
	struct error ignored;

	if (!suspects->last_resort)
		put_back(suspects, layers, failure);
	layers_resolve(layers, &settings, &ignored);
	item = likeliest(suspects, layers, failure);
	if (!item || ++suspects->guesses > MAX_GUESSES) {
		suspects->last_resort = true;
		item = likeliest(suspects, layers, failure);
	}
	if (item)
		mistakes_add(&layers->refused, item->name, item->value, failure);
	return item;
}
