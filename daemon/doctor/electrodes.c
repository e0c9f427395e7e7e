// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "base/text.h"
#include "detect/quality.h"
#include "doctor/steps.h"
#include "source/source.h"

#define MEASURED_SECONDS 3
/* The detectors remove hum, but this much means a poor contact or a missing drive. */
#define HUM_LIMIT_UV 100

struct electrodes {
	const struct source_settings *settings;
	struct source_description source;
	struct channel_set wired;
	struct channel_quality quality[MAX_CHANNELS];
};

static int measure_quality(struct electrodes *electrodes, struct source *source,
			   struct error *error)
{
	const struct stream_format *format = &source->description.format;
	_cleanup_(quality_freep) struct quality *quality = quality_new(format);
	int r = stream_find_channels(format, electrodes->settings->channels, &electrodes->wired,
				     error);
	struct frame frame = {};

	while (r >= 0 && frame.index < MEASURED_SECONDS * format->rate) {
		r = source->operations->read(source, &frame, error);
		if (r >= 0)
			quality_process(quality, &frame);
	}
	electrodes->source = source->description;
	for (size_t i = 0; i < format->channel_count; i++)
		electrodes->quality[i] = quality_of(quality, i);
	return r;
}

static const char *fault_of(const struct channel_quality *quality)
{
	if (quality->lead_off)
		return "off";
	if (quality->clipping)
		return "at its limit";
	return quality->flat ? "flat" : NULL;
}

static void examine_leads(struct findings *findings, const struct electrodes *electrodes)
{
	bool chosen = electrodes->settings->channels[0];
	char faults[400] = "";
	size_t bad = 0;

	for (size_t i = 0; i < electrodes->wired.count; i++) {
		size_t channel = electrodes->wired.index[i];
		const char *fault = fault_of(&electrodes->quality[channel]);

		if (fault)
			TEXT_APPEND(faults, "%s%s is %s", bad++ ? ", " : "",
				    electrodes->source.format.channels[channel].label, fault);
	}

	if (bad)
		finding(findings,
			chosen || bad == electrodes->wired.count ? VERDICT_FAILED : VERDICT_WARNING,
			"Leads",
			"%s. Check both electrodes of each, their gel, and the reference "
			"electrode.%s",
			faults,
			chosen ? "" : " If some are unused, list the others in Source.Channels.");
	else if (electrodes->source.reports_faults && electrodes->settings->lead_off)
		step_ok(findings, "Leads", "Every channel in use is attached.");
	else
		step_ok(findings, "Leads",
			"No channel is flat or at its limit; contact is not sensed.");
}

static void examine_hum(struct findings *findings, const struct electrodes *electrodes)
{
	const struct channel_quality *worst = NULL;
	const char *label = NULL;

	for (size_t i = 0; i < electrodes->wired.count; i++) {
		size_t channel = electrodes->wired.index[i];
		const struct channel_quality *quality = &electrodes->quality[channel];

		if (!fault_of(quality) && (!worst || quality->hum_uv > worst->hum_uv)) {
			worst = quality;
			label = electrodes->source.format.channels[channel].label;
		}
	}

	if (!worst)
		step_skipped(findings, "Hum", "No channel has a signal.");
	else if (!(worst->mains_hz > 0))
		step_ok(findings, "Hum", "None.");
	else if (worst->hum_uv <= HUM_LIMIT_UV)
		step_ok(findings, "Hum", "At most %.1f uV RMS at %.0f Hz.", worst->hum_uv,
			worst->mains_hz);
	else
		step_warning(
			findings, "Hum",
			"%s has %.0f uV RMS at %.0f Hz. %s, twist each pair of leads, and move "
			"chargers away.",
			label, worst->hum_uv, worst->mains_hz,
			electrodes->settings->right_leg_drive ?
				"Check the reference electrode on RLDOUT or BIASOUT" :
				"Set Source.RightLegDrive=yes");
}

void examine_electrodes(struct findings *findings, const struct source_settings *settings)
{
	struct electrodes electrodes = { .settings = settings };
	struct source *source = NULL;
	struct error error;
	int r = iio_source_open(settings, &source, &error);

	if (r >= 0) {
		r = measure_quality(&electrodes, source, &error);
		source->operations->close(source);
	}
	if (r < 0) {
		step_failed(findings, "Leads", "%s", error.message);
		return;
	}
	examine_leads(findings, &electrodes);
	examine_hum(findings, &electrodes);
}
