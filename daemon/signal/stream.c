// SPDX-License-Identifier: GPL-2.0-or-later
#include "signal/stream.h"

#include "base/text.h"

int stream_find_channel(const struct stream_format *format, const char *name, struct error *error)
{
	char known[300] = "";
	unsigned long number;
	char *end;

	for (size_t i = 0; i < format->channel_count; i++) {
		if (strcaseeq(format->channels[i].label, name))
			return i;
		TEXT_APPEND(known, "%s%s", i ? ", " : "", format->channels[i].label);
	}
	number = strtoul(name, &end, 10);
	if (!*end && number >= 1 && number <= format->channel_count)
		return number - 1;

	return fail(error, ENOENT,
		    "there is no channel \"%s\". Give a number from 1 to %zu, or one of: %s.", name,
		    format->channel_count, known);
}

int stream_find_channels(const struct stream_format *format, const char *names,
			 struct channel_set *set, struct error *error)
{
	bool chosen[MAX_CHANNELS] = { false };
	char name[2 * LABEL_SIZE];

	set->count = 0;
	while (names && text_next_item(&names, name, sizeof(name))) {
		int channel = stream_find_channel(format, name, error);

		if (channel < 0)
			return channel;
		if (chosen[channel])
			return fail(error, EINVAL, "channel \"%s\" is named twice. Name it once.",
				    name);
		chosen[channel] = true;
		set->index[set->count++] = channel;
	}
	if (set->count == 0) {
		for (; set->count < format->channel_count; set->count++)
			set->index[set->count] = set->count;
	}
	return 0;
}
