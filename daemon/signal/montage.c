// SPDX-License-Identifier: GPL-2.0-or-later
#include "signal/montage.h"

#include "base/alloc.h"
#include "base/text.h"
#include "signal/channel-set.h"

#define NO_REFERENCE (-1)
#define AVERAGE_REFERENCE (-2)

struct montage {
	struct stream_format format;
	struct channel_set sources;
	struct {
		int active, reference;
	} traces[MAX_CHANNELS];
	struct frame frame;
	double values[MAX_CHANNELS];
	bool lead_off[MAX_CHANNELS];
};

const char *const montage_names[] = {
	"referential", "average", "bipolar", "longitudinal", "transverse", NULL,
};

static const char longitudinal[] = "Fp1-F3,F3-C3,C3-P3,P3-O1,P4-O2,Fp1-F7,F7-T3,T3-T5,T5-O1,T6-O2";
static const char transverse[] = "Fp1-Fp2,F7-F3,F3-Fz,Fz-F4,C3-Cz,Cz-C4,C4-T4,T4-A2,T5-P3,O1-O2";

/* Strips what recorders add to an electrode's name, and gives renamed ones their older name. */
static void electrode_name(const char *label, char name[LABEL_SIZE])
{
	static const char *const suffixes[] = { "-REF", "-LE", ".", "." };
	static const char *const renamed[][2] = {
		{ "T7", "T3" }, { "T8", "T4" }, { "P7", "T5" },
		{ "P8", "T6" }, { "M1", "A1" }, { "M2", "A2" },
	};

	text_copy(name, LABEL_SIZE, text_after(label, "EEG ") ?: label);
	for (size_t i = 0; i < ARRAY_SIZE(suffixes); i++) {
		size_t length = strlen(name), cut = strlen(suffixes[i]);

		if (length > cut && strcaseeq(name + length - cut, suffixes[i]))
			name[length - cut] = '\0';
	}
	for (size_t i = 0; i < ARRAY_SIZE(renamed); i++) {
		if (strcaseeq(name, renamed[i][0]))
			text_copy(name, LABEL_SIZE, renamed[i][1]);
	}
}

int montage_find_electrode(const struct stream_format *format, const char *name)
{
	char wanted[LABEL_SIZE], found[LABEL_SIZE];
	int position = -1;

	electrode_name(name, wanted);
	for (size_t i = 0; i < format->channel_count; i++) {
		if (strcaseeq(format->channels[i].label, name))
			return i;
		electrode_name(format->channels[i].label, found);
		if (position < 0 && strcaseeq(found, wanted))
			position = i;
	}
	return position;
}

static int find_channel(const struct stream_format *format, const char *name, struct error *error)
{
	int position = montage_find_electrode(format, name);

	return position >= 0 ? position : stream_find_channel(format, name, error);
}

static void add_trace(struct montage *montage, const struct stream_format *format, int active,
		      int reference)
{
	size_t at = montage->format.channel_count++;
	struct channel_format *trace = &montage->format.channels[at];
	char first[LABEL_SIZE], second[LABEL_SIZE] = "avg";

	montage->traces[at].active = active;
	montage->traces[at].reference = reference;
	channel_set_add(&montage->sources, active);
	if (reference >= 0)
		channel_set_add(&montage->sources, reference);
	*trace = format->channels[active];
	if (reference == NO_REFERENCE)
		return;

	electrode_name(trace->label, first);
	if (reference != AVERAGE_REFERENCE)
		electrode_name(format->channels[reference].label, second);
	trace->label[0] = '\0';
	TEXT_APPEND(trace->label, "%s-%s", first, second);
	trace->full_scale *= 2;
}

/* Reads "A-B" or "A". A whole label comes first, since labels may hold dashes. */
static int parse_pair(const struct stream_format *format, char *item, int pair[2],
		      struct error *error)
{
	char *dash = strchr(item, '-');

	pair[0] = find_channel(format, item, error);
	pair[1] = NO_REFERENCE;
	if (pair[0] >= 0 || !dash)
		return pair[0];
	*dash = '\0';
	pair[0] = find_channel(format, text_trim(item), error);
	if (pair[0] < 0)
		return pair[0];
	pair[1] = find_channel(format, text_trim(dash + 1), error);
	if (pair[1] == pair[0])
		return fail(error, EINVAL, "\"%s\" less itself is nothing. Name two electrodes.",
			    item);
	return pair[1];
}

static int add_list(struct montage *montage, const struct stream_format *format, const char *list,
		    struct error *error)
{
	char item[3 * LABEL_SIZE];
	int pair[2];

	while (text_next_item(&list, item, sizeof(item))) {
		int r = parse_pair(format, item, pair, error);

		if (r < 0)
			return r;
		if (montage->format.channel_count == MAX_CHANNELS)
			return fail(error, E2BIG, "more than %d traces. Name fewer.", MAX_CHANNELS);
		add_trace(montage, format, pair[0], pair[1]);
	}
	return 0;
}

static int add_chain(struct montage *montage, const struct stream_format *format,
		     const struct channel_set *channels, const char *chain, struct error *error)
{
	char item[3 * LABEL_SIZE];
	int pair[2];

	for (const char *list = chain; text_next_item(&list, item, sizeof(item));) {
		if (parse_pair(format, item, pair, error) >= 0 &&
		    channel_set_has(channels, pair[0]) &&
		    (pair[1] == NO_REFERENCE || channel_set_has(channels, pair[1])))
			add_trace(montage, format, pair[0], pair[1]);
	}
	if (montage->format.channel_count > 0)
		return 0;
	return fail(error, ENOENT,
		    "none of its pairs is there. Label the channels with 10-20 names from %s.",
		    chain);
}

static int add_traces(struct montage *montage, const char *name, const struct stream_format *format,
		      const struct channel_set *channels, struct error *error)
{
	const char *electrode = text_after(name, "referential:");
	int reference = NO_REFERENCE;

	if (strcaseeq(name, "longitudinal"))
		return add_chain(montage, format, channels, longitudinal, error);
	if (strcaseeq(name, "transverse"))
		return add_chain(montage, format, channels, transverse, error);
	if (strcaseeq(name, "bipolar")) {
		for (size_t i = 1; i < channels->count; i++)
			add_trace(montage, format, channels->index[i - 1], channels->index[i]);
		return 0;
	}
	if (electrode) {
		reference = find_channel(format, electrode + strspn(electrode, " "), error);
		if (reference < 0)
			return reference;
	} else if (strcaseeq(name, "average")) {
		if (channels->count < 2)
			return 0;
		reference = AVERAGE_REFERENCE;
	} else if (*name && !strcaseeq(name, "referential")) {
		int r = add_list(montage, format, name, error);

		if (r < 0 && !strpbrk(name, ",-"))
			TEXT_APPEND(error->message,
				    " Montages are referential, average, bipolar, longitudinal, "
				    "transverse, or pairs such as C3-F3,C4-F4.");
		return r;
	}
	for (size_t i = 0; i < channels->count; i++) {
		if ((int)channels->index[i] != reference)
			add_trace(montage, format, channels->index[i], reference);
	}
	return 0;
}

int montage_new(const char *name, const struct stream_format *format,
		const struct channel_set *channels, struct montage **ret, struct error *error)
{
	_cleanup_(montage_freep) struct montage *montage = new0(struct montage, 1);
	struct channel_set all;
	int r;

	stream_find_channels(format, NULL, &all, error);
	montage->format.rate = format->rate;
	r = add_traces(montage, name ?: "", format, channels ?: &all, error);
	if (r >= 0 && montage->format.channel_count == 0)
		r = fail(error, EINVAL, "too few electrodes. Give it two or more.");
	if (r < 0)
		return fail_at(error, r, "montage \"%s\"", name);
	*ret = TAKE_PTR(montage);
	return 0;
}

void montage_free(struct montage *montage)
{
	free(montage);
}

const struct stream_format *montage_format(const struct montage *montage)
{
	return &montage->format;
}

const struct channel_set *montage_sources(const struct montage *montage)
{
	return &montage->sources;
}

const struct frame *montage_apply(struct montage *montage, const struct frame *frame)
{
	bool any_off = false;
	double sum = 0;

	for (size_t i = 0; i < montage->sources.count; i++) {
		sum += frame->values[montage->sources.index[i]];
		any_off |= frame->lead_off[montage->sources.index[i]];
	}
	for (size_t i = 0; i < montage->format.channel_count; i++) {
		int active = montage->traces[i].active, reference = montage->traces[i].reference;

		montage->values[i] = frame->values[active];
		montage->lead_off[i] = frame->lead_off[active];
		if (reference == AVERAGE_REFERENCE) {
			montage->values[i] -= sum / montage->sources.count;
			montage->lead_off[i] = any_off;
		} else if (reference != NO_REFERENCE) {
			montage->values[i] -= frame->values[reference];
			montage->lead_off[i] |= frame->lead_off[reference];
		}
	}
	montage->frame = *frame;
	montage->frame.values = montage->values;
	montage->frame.lead_off = montage->lead_off;
	return &montage->frame;
}
