// SPDX-License-Identifier: GPL-2.0-or-later
#include "source/source.h"

#include "base/text.h"

int source_set_labels(struct stream_format *format, const char *labels, struct error *error)
{
	char label[LABEL_SIZE];

	for (size_t i = 0; text_next_item(&labels, label, sizeof(label)); i++) {
		if (i == format->channel_count)
			return fail(
				error, EINVAL,
				"Source.Labels has more names than the %zu channels. Remove some.",
				format->channel_count);
		text_make_printable(label);
		TEXT_COPY(format->channels[i].label, label);
	}
	return 0;
}

int source_open(const struct source_settings *settings, struct source **ret, struct error *error)
{
	const char *path = text_after(settings->location, "file:");
	int r;

	if (text_after(settings->location, "generator:"))
		path = settings->location;
	if (!path)
		return iio_source_open(settings, ret, error);

	r = playback_source_open(path, settings->speed, ret, error);
	if (r < 0)
		return r;
	r = source_set_labels(&(*ret)->description.format, settings->labels, error);
	if (r < 0)
		(*ret)->operations->close(*ret);
	return r;
}
