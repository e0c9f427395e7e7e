// SPDX-License-Identifier: GPL-2.0-or-later
/* Spinelli's cursor: the axis is (R - L) / (R + L), from the power over each motor cortex. */
#include "base/alloc.h"
#include "base/text.h"
#include "detect/detector.h"
#include "detect/eeg/front-end.h"
#include "signal/montage.h"
#include "signal/resonator.h"

#define SETTLE_SECONDS 1.5
#define BALANCE_SECONDS 60
#define DELAY_SECONDS 0.9

enum side {
	LEFT,
	RIGHT,
	SIDES
};

static const char *const method_names[] = { "beta", "mu", "beta-balanced", "mu-balanced", NULL };
static const struct method {
	double hz;
	bool balanced; /* the sides' usual difference is taken out, or the pointer would creep */
} methods[] = { { 20, false }, { 11, false }, { 20, true }, { 11, true } };

struct asymmetry {
	struct eeg_front_end *front_end;
	struct control *control;
	struct resonator sides[SIDES];
	double running; /* seconds */
	double usual, usual_age; /* of log(R / L) */
};

static bool has_electrodes(const struct detector *detector, const char *names)
{
	char name[LABEL_SIZE];

	while (text_next_item(&names, name, sizeof(name))) {
		int channel = montage_find_electrode(detector->format, name);

		if (channel < 0 || !channel_set_has(&detector->channels, channel))
			return false;
	}
	return true;
}

static int asymmetry_create(struct detector *detector, struct error *error)
{
	struct asymmetry *asymmetry = detector->state = new0(struct asymmetry, 1);
	struct front_end_request request = {
		.format = detector->format,
		.channels = &detector->channels,
		.montage = detector->settings->montage,
		.eye_channels = detector->settings->eye_channels,
	};
	int r;

	if (has_electrodes(detector, "C3,F3,C4,F4"))
		request.usual_montage = "C3-F3,C4-F4";
	else if (has_electrodes(detector, "C3,C4"))
		request.usual_montage = "C3,C4";
	r = eeg_front_end_new(&request, &asymmetry->front_end, error);
	if (r < 0)
		return r;
	if (eeg_front_end_count(asymmetry->front_end) != SIDES)
		return fail(error, EINVAL,
			    "asymmetry compares two traces, not %zu. Name two Channels, the left "
			    "first, or a Montage such as C3-F3,C4-F4.",
			    eeg_front_end_count(asymmetry->front_end));
	detector->channels = *eeg_front_end_sources(asymmetry->front_end);
	asymmetry->control = detector_add_control(detector, CONTROL_AXIS, NULL);
	asymmetry->control->delay = DELAY_SECONDS;
	return 0;
}

static void asymmetry_destroy(void *state)
{
	struct asymmetry *asymmetry = state;

	eeg_front_end_free(asymmetry->front_end);
	free(asymmetry);
}

static void asymmetry_restart(struct detector *detector, const double *values)
{
	struct asymmetry *asymmetry = detector->state;

	eeg_front_end_restart(asymmetry->front_end, values);
	asymmetry->sides[LEFT] = asymmetry->sides[RIGHT] = resonator_at(
		eeg_front_end_rate(asymmetry->front_end), methods[detector->method].hz);
	asymmetry->running = 0;
}

static void asymmetry_process(struct detector *detector, const double *values)
{
	struct asymmetry *asymmetry = detector->state;
	const double *traces = eeg_front_end_process(asymmetry->front_end, values);
	double step = 1 / eeg_front_end_rate(asymmetry->front_end), log_ratio;

	if (!traces)
		return;
	for (size_t side = 0; side < SIDES; side++)
		resonator_step(&asymmetry->sides[side], traces[side]);
	asymmetry->running += step;
	if (asymmetry->running < SETTLE_SECONDS)
		return;

	log_ratio = log((asymmetry->sides[RIGHT].power + 1e-30) /
			(asymmetry->sides[LEFT].power + 1e-30));
	if (methods[detector->method].balanced) {
		asymmetry->usual_age = MIN(asymmetry->usual_age + step, BALANCE_SECONDS);
		log_ratio -= follow(&asymmetry->usual, log_ratio, step / asymmetry->usual_age);
	}
	/* tanh(log(R / L) / 2) is (R - L) / (R + L). */
	asymmetry->control->value = detector_shape_axis(detector, tanh(log_ratio / 2));
	asymmetry->control->available = true;
}

const struct detector_type asymmetry_detector = {
	.name = "asymmetry",
	.methods = method_names,
	.least_rate = EEG_LEAST_RATE,
	.create = asymmetry_create,
	.destroy = asymmetry_destroy,
	.restart = asymmetry_restart,
	.process = asymmetry_process,
};
