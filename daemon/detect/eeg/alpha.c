// SPDX-License-Identifier: GPL-2.0-or-later
/* The alpha switch: on while the eyes are closed. */
#include <math.h>

#include "base/alloc.h"
#include "base/text.h"
#include "detect/detector.h"
#include "detect/eeg/alpha-method.h"
#include "detect/eeg/front-end.h"
#include "signal/montage.h"

static const char *const method_names[] = { "peak", "spinelli", NULL };
static const struct alpha_method *const methods[] = { &alpha_peak, &alpha_spinelli };

struct alpha {
	const struct alpha_method *method;
	void *state;
	struct eeg_front_end *front_end;
	struct control *control;
	struct activity *activity;
};

void alpha_set_lines(struct control *control, const struct input_settings *settings, double press,
		     double release)
{
	double exponent = exp2((NORMAL_SENSITIVITY - settings->sensitivity) / 5);

	control->press_line = settings->press ?: MAX(pow(press, exponent), settings->release);
	control->release_line =
		settings->release ?: pow(control->press_line, log(release) / log(press));
}

/* Alpha is strongest at the back of the head, so those electrodes are taken if none are named. */
static void prefer_occipital(const struct stream_format *format, struct channel_set *channels)
{
	static const char *const names[] = { "O1", "O2", "Oz" };
	struct channel_set found = {};

	for (size_t i = 0; i < ARRAY_SIZE(names) && found.count < 2; i++) {
		int channel = montage_find_electrode(format, names[i]);

		if (channel >= 0)
			channel_set_add(&found, channel);
	}
	if (found.count > 0)
		*channels = found;
}

static int alpha_create(struct detector *detector, struct error *error)
{
	const struct input_settings *settings = detector->settings;
	struct alpha *alpha = detector->state = new0(struct alpha, 1);
	struct front_end_request request = {
		.format = detector->format,
		.channels = &detector->channels,
		.montage = settings->montage,
		.eye_channels = settings->eye_channels,
	};
	int r;

	alpha->method = methods[detector->method];
	if (!settings->channels[0] && !settings->montage[0])
		prefer_occipital(detector->format, &detector->channels);
	if (alpha->method == &alpha_spinelli && detector->channels.count == 2)
		request.usual_montage = "bipolar";
	r = eeg_front_end_new(&request, &alpha->front_end, error);
	if (r < 0)
		return r;
	detector->channels = *eeg_front_end_sources(alpha->front_end);
	alpha->state = alpha->method->create(eeg_front_end_rate(alpha->front_end),
					     eeg_front_end_count(alpha->front_end));
	alpha->control = detector_add_control(detector, CONTROL_SWITCH, NULL);
	alpha->control->delay = alpha->method->delay;
	alpha->activity =
		detector_add_activity(detector, ACTIVITY_EYES, detector->channels.index[0]);
	return 0;
}

static void alpha_destroy(void *state)
{
	struct alpha *alpha = state;

	if (alpha->state)
		alpha->method->destroy(alpha->state);
	eeg_front_end_free(alpha->front_end);
	free(alpha);
}

static void alpha_restart(struct detector *detector, const double *values)
{
	struct alpha *alpha = detector->state;

	eeg_front_end_restart(alpha->front_end, values);
	alpha->method->restart(alpha->state);
}

static void alpha_process(struct detector *detector, const double *values)
{
	struct alpha *alpha = detector->state;
	const double *traces = eeg_front_end_process(alpha->front_end, values);

	if (!traces)
		return;
	alpha->method->process(alpha->state, traces, detector->settings, alpha->control);
	alpha->activity->power = alpha->control->effort;
}

const struct detector_type alpha_detector = {
	.name = "alpha",
	.methods = method_names,
	.least_rate = EEG_LEAST_RATE,
	.create = alpha_create,
	.destroy = alpha_destroy,
	.restart = alpha_restart,
	.process = alpha_process,
};
