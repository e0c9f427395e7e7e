// SPDX-License-Identifier: GPL-2.0-or-later
/* Turns what a simulated user does into signals, for real detectors and a help of their own. */

#include "base/text.h"
#include "bench/modes/bench.h"
#include "control/binding.h"
#include "detect/detectors.h"
#include "signal/generator.h"

#define CHANNELS 4
#define RATE 500

static struct {
	struct rig *rig;
	struct generator *generator;
	struct detectors *detectors;
	struct help *help;
	struct overheard heard;
} ear;

static void count_action(void *context, const struct action *action)
{
	ear.heard.alarms += action->type == ACTION_ALARM && action->down;
	ear.heard.warnings += action->type == ACTION_WARNING;
}

/* "input1.2" and "input1.level2" are the second muscle, and "input1.both" the first two. */
static void add_effort(struct generator_drive *drive, const struct control *control)
{
	double effort = binding_value(&(struct binding){ control, -1, 0 });
	char last = control->name[strlen(control->name) - 1];
	size_t channel = strchr(control->name, '.') && last >= '1' && last <= '4' ? last - '1' : 0;

	if (control->kind == CONTROL_CHOICE && control->choice >= 0)
		channel = control->choice % CHANNELS;
	drive->effort[channel] = MAX(drive->effort[channel], effort);
	if (text_ends_with(control->name, ".both"))
		drive->effort[1] = MAX(drive->effort[1], effort);
}

static void tick(void *context)
{
	struct rig *rig = ear.rig;
	struct generator_drive drive = {};
	struct frame frame;

	for (size_t i = 0; i < rig->controls.count; i++) {
		const struct control *control = &rig->controls.items[i];
		const char *detector = rig->settings.inputs[control->input].detector;

		if (streq(detector, "alpha"))
			drive.alpha[0] = drive.alpha[1] = control->on;
		else if (!streq(detector, "asymmetry"))
			add_effort(&drive, control);
	}
	for (int i = 0; i < RATE * RIG_TICK; i++) {
		generator_next(ear.generator, &drive, &frame);
		detectors_process(ear.detectors, &frame);
	}
	help_step(ear.help, rig->controller, rig->now);
}

int overhear_start(struct rig *rig, uint64_t seed, struct error *error)
{
	bool eeg = streq(rig->settings.inputs[0].detector, "alpha");
	struct generator_settings body = generator_defaults(eeg ? GENERATOR_ALPHA : GENERATOR_EMG);
	struct input_settings inputs[MAX_INPUTS];
	int r;

	/* Help hears a model's channels as it does separate muscles, and this needs no training. */
	memcpy(inputs, rig->settings.inputs, sizeof(inputs));
	if (streq(inputs[0].detector, "model"))
		TEXT_COPY(inputs[0].detector, "muscles");
	body.channels = CHANNELS;
	body.rate = RATE;
	body.seed = seed;
	ear.rig = rig;
	ear.heard = (struct overheard){};
	ear.generator = generator_new(&body);
	r = detectors_new(inputs, NULL, generator_format(ear.generator), &ear.detectors, error);
	if (r < 0)
		return r;
	ear.help = help_new(&rig->settings, (struct action_sink){ count_action, NULL });
	help_attach(ear.help, rig->controller, detectors_activities(ear.detectors));
	rig->tick = tick;
	return 0;
}

struct overheard overhear_stop(void)
{
	help_free(ear.help);
	detectors_free(ear.detectors);
	generator_free(ear.generator);
	return ear.heard;
}
