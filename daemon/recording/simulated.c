// SPDX-License-Identifier: GPL-2.0-or-later
/* "generator:KEY=VALUE,...": the generator, driven by a schedule or a script. */
#include <math.h>

#include "base/alloc.h"
#include "base/text-file.h"
#include "base/text.h"
#include "recording/reader.h"
#include "recording/text/cells.h"
#include "signal/generator.h"

#define ENDLESS_SPAN 3600 /* seconds over which an endless signal fades and is annotated */
#define SCRIPT_MAX_BYTES (1 << 20)
#define MAX_SECONDS 1e7
#define MAX_MICROVOLTS 1e7
#define ITEM_SIZE 4096

/* In the order of enum generator_kind, and then rest. */
static const char *const kinds[] = { "emg", "als", "alpha", "rest" };

struct plan {
	double seed, channels, amplitude;
	double seconds, first, period, length, fade, drying;
	bool rest;
	char active[ITEM_SIZE], script[ITEM_SIZE];
};

struct simulated {
	struct reader reader;
	struct generator_settings settings;
	struct plan plan;
	struct generator *generator;
	struct annotations script; /* each text is "1:0.5+2 label" */
	size_t first_unfinished; /* in @script */
	uint64_t index, frame_count, next_change;
	struct generator_drive wanted, drive; /* before and after fading */
};

static uint64_t frames_in(const struct simulated *simulated, double seconds)
{
	return llround(seconds * simulated->settings.rate);
}

/* Adds "1+2:0.5" or "alpha" to @drive. Returns the label after it, or NULL if it is wrong. */
static const char *add_efforts(const struct generator_settings *settings, const char *text,
			       struct generator_drive *drive)
{
	double *levels = settings->kind == GENERATOR_ALPHA ? drive->alpha : drive->effort;
	const char *whole = text;
	char *end;

	do {
		bool alpha = text_after(text, "alpha");
		unsigned long channel = strtoul(text, &end, 10);
		double effort = 1;

		if (alpha)
			end = (char *)text + strlen("alpha");
		else if (channel < 1 || channel > settings->channels)
			return NULL;
		if (*end == ':')
			effort = strtod(end + 1, &end);
		if (!(effort >= 0 && effort <= 1) || end[-1] == ':')
			return NULL;
		if (!alpha)
			levels[channel - 1] = MAX(levels[channel - 1], effort);
		for (size_t i = 0; alpha && i < settings->channels; i++)
			drive->alpha[i] = MAX(drive->alpha[i], effort);
		text = end + 1;
	} while (*end == '+');
	return *end == ' ' ? text : *end ? NULL : whole;
}

static int check_efforts(const struct generator_settings *settings, const char *text,
			 struct error *error)
{
	struct generator_drive scratch = { 0 };

	if (add_efforts(settings, text, &scratch))
		return 0;
	return fail(error, EINVAL,
		    "\"%.40s\" names no channel. Write 1, 1+2 or 2:0.5, with channels from 1 to "
		    "%zu and efforts from 0 to 1.",
		    text, settings->channels);
}

/* When scheduled effort number @n starts, or INFINITY if there is none. */
static double scheduled_start(const struct plan *plan, uint64_t n)
{
	double start = plan->first + n * plan->period;

	return plan->rest || (plan->seconds && start + plan->length > plan->seconds) ? INFINITY :
										       start;
}

/* Applies an effort if it is under way, and notes when it next starts or ends. */
static void apply_effort(struct simulated *simulated, double start, double length,
			 const char *efforts)
{
	uint64_t from, to;

	if (isinf(start))
		return;
	from = frames_in(simulated, start);
	to = frames_in(simulated, start + length);
	if (simulated->index >= to)
		return;
	if (simulated->index >= from)
		add_efforts(&simulated->settings, efforts, &simulated->wanted);
	simulated->next_change = MIN(simulated->next_change, simulated->index < from ? from : to);
}

static void update_drive(struct simulated *simulated)
{
	const struct plan *plan = &simulated->plan;
	const struct annotations *script = &simulated->script;
	double now = simulated->index / simulated->settings.rate;
	uint64_t n = MAX(0, (now - plan->first) / plan->period);

	simulated->wanted = (struct generator_drive){ 0 };
	simulated->next_change = UINT64_MAX;
	for (size_t i = 0; i < 3 && !plan->script[0]; i++)
		apply_effort(simulated, scheduled_start(plan, n + i), plan->length, plan->active);
	for (size_t i = simulated->first_unfinished; i < script->count; i++) {
		const struct annotation *cue = &script->items[i];

		if (i == simulated->first_unfinished && cue->start + cue->duration < now)
			simulated->first_unfinished++;
		apply_effort(simulated, cue->start, cue->duration, cue->text);
		if (frames_in(simulated, cue->start) > simulated->next_change)
			break;
	}
}

static int simulated_read(struct reader *reader, double *values, uint64_t *index,
			  struct error *error)
{
	struct simulated *simulated = container_of(reader, struct simulated, reader);
	const struct plan *plan = &simulated->plan;
	double share = MIN(1, simulated->index / reader->rate / (plan->seconds ?: ENDLESS_SPAN));
	double strength = 1 - (1 - plan->fade) * share;
	struct frame frame;

	if (simulated->index == simulated->frame_count)
		return 0;
	if (simulated->index >= simulated->next_change)
		update_drive(simulated);
	for (size_t i = 0; i < simulated->settings.channels; i++) {
		simulated->drive.effort[i] = simulated->wanted.effort[i] * strength;
		simulated->drive.alpha[i] = simulated->wanted.alpha[i] * strength;
	}
	simulated->drive.drying = plan->drying * share;
	generator_next(simulated->generator, &simulated->drive, &frame);

	for (size_t i = 0; i < reader->details.chosen.count; i++)
		values[i] = frame.values[reader->details.chosen.index[i]];
	*index = simulated->index++;
	return 1;
}

static double simulated_progress(const struct reader *reader)
{
	const struct simulated *simulated = container_of(reader, struct simulated, reader);

	return simulated->plan.seconds ? (double)simulated->index / simulated->frame_count : -1;
}

static int simulated_annotate(struct reader *reader, struct annotations *list, struct error *error)
{
	struct simulated *simulated = container_of(reader, struct simulated, reader);
	const struct plan *plan = &simulated->plan;
	bool alpha = simulated->settings.kind == GENERATOR_ALPHA;
	struct generator_drive scratch = { 0 };
	int r = 0;

	for (size_t i = 0; i < simulated->script.count && r >= 0; i++) {
		const struct annotation *cue = &simulated->script.items[i];

		r = annotations_add(list, cue->start, cue->duration,
				    add_efforts(&simulated->settings, cue->text, &scratch), error);
	}
	for (uint64_t n = 0; !plan->script[0] && r >= 0 &&
			     scheduled_start(plan, n) < (plan->seconds ?: ENDLESS_SPAN);
	     n++)
		r = annotations_add(list, scheduled_start(plan, n), plan->length,
				    alpha ? "eyes closed" : "contraction", error);
	return r;
}

static void simulated_close(struct reader *reader)
{
	struct simulated *simulated = container_of(reader, struct simulated, reader);

	generator_free(simulated->generator);
	annotations_clear(&simulated->script);
}

static int parse_cue(struct simulated *simulated, char *line, struct error *error)
{
	struct annotations *script = &simulated->script;
	char efforts[128] = "";
	struct cells cells;
	double start, end;
	int r;

	/* Audacity gives a label's frequency range on a line that starts with a backslash. */
	if (line_is_remark(line) || *line == '\\')
		return 0;
	cells_split(&cells, line, strchr(line, '\t') ? '\t' : strchr(line, ';') ? ';' : ' ');
	if (!text_to_number(cells_at(&cells, 0), &start) ||
	    !text_to_number(cells_at(&cells, 1), &end) || start < 0 || end < start ||
	    end > MAX_SECONDS)
		return fail(error, EINVAL,
			    "this is no label. Write start, end and channel, as in \"3 4.5 1\".");
	for (size_t i = 2; i < cells.count; i++) {
		size_t used = strlen(efforts);

		snprintf(efforts + used, sizeof(efforts) - used, "%s%s", used ? " " : "",
			 cells.items[i]);
	}
	r = annotations_add(script, start, end - start, efforts, error);
	if (r < 0)
		return r;
	/* annotations_add() cleans the text, so check its copy, which is the one that is used. */
	return check_efforts(&simulated->settings, script->items[script->count - 1].text, error);
}

static int load_script(struct simulated *simulated, struct error *error)
{
	_cleanup_(text_file_closep) struct text_file *file = NULL;
	const char *path = simulated->plan.script;
	int r = text_file_open(path, SCRIPT_MAX_BYTES, &file, error);
	char *line;

	while (r >= 0 && (r = text_file_next(file, &line, error)) > 0) {
		r = parse_cue(simulated, line, error);
		if (r < 0)
			return fail_at(error, r, "%s:%u", path, text_file_line_number(file));
	}
	annotations_sort(&simulated->script);
	return r;
}

static int set_number(struct simulated *simulated, const char *key, const char *value,
		      struct error *error)
{
	struct generator_settings *settings = &simulated->settings;
	struct plan *plan = &simulated->plan;
	const struct {
		const char *key;
		double *number, least, most;
	} keys[] = {
		{ "seed", &plan->seed, 0, 1e15 },
		{ "seconds", &plan->seconds, 0, MAX_SECONDS },
		{ "rate", &settings->rate, 100, 64000 },
		{ "channels", &plan->channels, 1, MAX_CHANNELS },
		{ "amplitude", &plan->amplitude, 0, MAX_MICROVOLTS },
		{ "noise", &settings->noise_uv, 0, MAX_MICROVOLTS },
		{ "background", &settings->background_uv, 0, MAX_MICROVOLTS },
		{ "peak", &settings->alpha_hz, 1, 45 },
		{ "hum", &settings->hum_uv, 0, MAX_MICROVOLTS },
		{ "mains", &settings->mains_hz, 10, 400 },
		{ "offset", &settings->offset_uv, -MAX_MICROVOLTS, MAX_MICROVOLTS },
		{ "drift", &settings->drift_uv, 0, MAX_MICROVOLTS },
		{ "first", &plan->first, 0, MAX_SECONDS },
		{ "period", &plan->period, 0.05, MAX_SECONDS },
		{ "length", &plan->length, 0.001, MAX_SECONDS },
		{ "fade", &plan->fade, 0, 10 },
		{ "drying", &plan->drying, 0, 1000 },
	};
	char known[300] = "kind, active, script";

	for (size_t i = 0; i < ARRAY_SIZE(keys); i++) {
		TEXT_APPEND(known, ", %s", keys[i].key);
		if (!strcaseeq(key, keys[i].key))
			continue;
		if (text_to_number(value, keys[i].number) && *keys[i].number >= keys[i].least &&
		    *keys[i].number <= keys[i].most)
			return 0;
		return fail(error, EINVAL, "%s is \"%.40s\". Give a number from %g to %g.", key,
			    value, keys[i].least, keys[i].most);
	}
	return fail(error, EINVAL, "there is no key \"%.40s\". Write KEY=VALUE with one of: %s.",
		    key, known);
}

/* kind= is parsed before the other keys, since their defaults depend on it. */
static int parse_kind(struct simulated *simulated, const char *list, struct error *error)
{
	char item[ITEM_SIZE];
	size_t kind = 0;
	bool alpha;

	while (text_next_item(&list, item, sizeof(item))) {
		const char *name = text_after(item, "kind=");

		if (!name)
			continue;
		for (kind = 0; kind < ARRAY_SIZE(kinds) && !strcaseeq(name, kinds[kind]);)
			kind++;
		if (kind == ARRAY_SIZE(kinds))
			return fail(error, EINVAL,
				    "there is no kind \"%.40s\". Give emg, als, alpha or rest.",
				    name);
	}
	alpha = kind == GENERATOR_ALPHA;
	simulated->settings = generator_defaults(kind > GENERATOR_ALPHA ? GENERATOR_EMG : kind);
	simulated->plan = (struct plan){
		.seed = simulated->settings.seed,
		.channels = simulated->settings.channels,
		.amplitude = alpha ? simulated->settings.alpha_uv : simulated->settings.muscle_uv,
		.seconds = NAN,
		.first = alpha ? 15 : 3,
		.period = alpha ? 15 : 3,
		.length = alpha ? 5 : 1,
		.fade = 1,
		.rest = kind > GENERATOR_ALPHA,
	};
	return 0;
}

static int parse_keys(struct simulated *simulated, const char *list, struct error *error)
{
	struct generator_settings *settings = &simulated->settings;
	struct plan *plan = &simulated->plan;
	int r = parse_kind(simulated, list, error);
	char item[ITEM_SIZE];

	while (r >= 0 && text_next_item(&list, item, sizeof(item))) {
		char *value = item;
		const char *key = strsep(&value, "=");

		if (strcaseeq(key, "active") && value)
			TEXT_COPY(plan->active, value);
		else if (!value && plan->active[0] && *key >= '1' && *key <= '9')
			TEXT_APPEND(plan->active, "+%s", key); /* active=1,2 */
		else if (strcaseeq(key, "script") && value)
			TEXT_COPY(plan->script, value);
		else if (*key && !(strcaseeq(key, "kind") && value))
			r = set_number(simulated, key, value ?: "", error);
	}
	if (r < 0)
		return r;
	if (plan->length > plan->period)
		return fail(error, EINVAL, "length is more than period. Give period=%g or more.",
			    plan->length);
	settings->seed = plan->seed;
	settings->channels = plan->channels;
	*(settings->kind == GENERATOR_ALPHA ? &settings->alpha_uv : &settings->muscle_uv) =
		plan->amplitude;
	if (plan->active[0])
		return check_efforts(settings, plan->active, error);
	/* Alpha is strong at the back of the head, where the first three electrodes are. */
	TEXT_COPY(plan->active, "1");
	for (size_t i = 2; settings->kind == GENERATOR_ALPHA && i <= MIN(settings->channels, 3);
	     i++)
		TEXT_APPEND(plan->active, "+%zu", i);
	return 0;
}

static double default_seconds(const struct simulated *simulated)
{
	const struct annotations *script = &simulated->script;
	double end = 0;

	if (!simulated->plan.script[0])
		return simulated->settings.kind == GENERATOR_ALPHA ? 70 : 20;
	for (size_t i = 0; i < script->count; i++)
		end = MAX(end, script->items[i].start + script->items[i].duration);
	return end + 2;
}

static void fill_details(struct simulated *simulated)
{
	const struct stream_format *format = generator_format(simulated->generator);
	struct recording_details *details = &simulated->reader.details;
	double seconds = simulated->plan.seconds;

	simulated->frame_count = seconds ? frames_in(simulated, seconds) : UINT64_MAX;
	details->kind = "simulated";
	details->seconds = seconds ?: INFINITY;
	details->signal_count = format->channel_count;
	details->signals = new0(struct recording_signal, format->channel_count);
	for (size_t i = 0; i < format->channel_count; i++)
		details->signals[i] =
			(struct recording_signal){ format->channels[i], format->rate, .gain = 1 };
}

int simulated_open(const char *path, const struct recording_options *options, struct reader **ret,
		   struct error *error)
{
	static const struct reader_operations operations = {
		.read = simulated_read,
		.progress = simulated_progress,
		.annotate = simulated_annotate,
		.close = simulated_close,
	};
	struct simulated *simulated = reader_new(sizeof(*simulated), &operations, path, options);
	_cleanup_(reader_closep) struct reader *reader = &simulated->reader;
	int r = parse_keys(simulated, text_after(path, GENERATOR_PREFIX), error);

	if (r >= 0 && simulated->plan.script[0])
		r = load_script(simulated, error);
	if (r < 0)
		return fail_at(error, r, "generator");
	if (isnan(simulated->plan.seconds))
		simulated->plan.seconds = default_seconds(simulated);
	simulated->generator = generator_new(&simulated->settings);
	fill_details(simulated);
	*ret = TAKE_PTR(reader);
	return 0;
}
