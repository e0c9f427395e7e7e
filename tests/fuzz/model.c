// SPDX-License-Identifier: GPL-2.0-or-later
#include "fuzz/fuzz.h"

#include "base/text.h"
#include "config/settings.h"
#include "detect/detectors.h"
#include "signal/generator.h"

/* A model that parses must also be safe to run. */
static void run_model(struct model *model)
{
	struct generator_settings signals = generator_defaults(GENERATOR_EMG);
	_cleanup_(generator_freep) struct generator *generator = NULL;
	_cleanup_(detectors_freep) struct detectors *detectors = NULL;
	struct generator_drive drive = { .effort = { 1 } };
	struct settings settings;
	struct error error;
	struct frame frame;

	signals.rate = 250;
	signals.channels = 2;
	generator = generator_new(&signals);
	settings_init(&settings);
	TEXT_COPY(settings.inputs[0].detector, "model");
	TEXT_COPY(settings.inputs[0].model, "fuzzed");
	if (detectors_new(settings.inputs, (struct model *[MAX_INPUTS]){ model },
			  generator_format(generator), &detectors, &error) < 0)
		return;
	for (int i = 0; i < 400; i++) {
		generator_next(generator, &drive, &frame);
		detectors_process(detectors, &frame);
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	_cleanup_(model_freep) struct model *model = NULL;
	struct error error;

	if (model_parse("fuzzed", (const char *)data, size, &model, &error) >= 0)
		run_model(model);
	return 0;
}
