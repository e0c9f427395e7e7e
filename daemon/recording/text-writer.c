// SPDX-License-Identifier: GPL-2.0-or-later
#include "recording/text-writer.h"

void text_write_header(FILE *to, const struct stream_format *format,
		       const struct controls *controls)
{
	struct channel_format channels[MAX_RECORDED_CHANNELS];
	size_t count = format->channel_count;

	memcpy(channels, format->channels, count * sizeof(*channels));
	count += inner_signals_describe(controls, channels + count);
	fputs("time (s)", to);
	for (size_t i = 0; i < count; i++)
		fprintf(to, "\t%s (%s)", channels[i].label, channels[i].unit);
	fputc('\n', to);
}

void text_write_frame(FILE *to, const struct stream_format *format, const struct frame *frame,
		      const struct controls *controls)
{
	double inner[INNER_SIGNALS_EACH * MAX_CONTROLS];
	size_t count = inner_signals_read(controls, inner);

	fprintf(to, "%.7f", frame->index / format->rate);
	for (size_t i = 0; i < format->channel_count; i++) {
		if (frame->lead_off[i])
			fputs("\tNaN", to);
		else
			fprintf(to, "\t%.4f", frame->values[i]);
	}
	for (size_t i = 0; i < count; i++)
		fprintf(to, "\t%.4g", inner[i]);
	fputc('\n', to);
}
