// SPDX-License-Identifier: GPL-2.0-or-later
#include "config/settings.h"

#define SECTION struct input_settings
static const struct setting input[] = {
	TEXT("Detector", detector, "", "What to detect. Empty leaves the input unused."),
	TEXT("Method", method, "", "The detector's method. Empty takes its default."),
	TEXT("Name", name, "", "What modes call it. Empty gives `input1`, `input2` and so on."),
	TEXT("Channels", channels, "", "Labels or numbers, separated by commas. Empty means all."),
	TEXT("Model", model, "", "A trained model: the name of a file in `models/`, or a path."),
	TEXT("Montage", montage, "",
	     "How EEG channels are combined, and last any band-pass: `C3-F3, C4-F4, 4-59 Hz`. "
	     "Empty leaves them as they are."),
	TEXT("EyeChannels", eye_channels, "", "EOG channels whose artefacts are taken out of EEG."),
	NUMBER("Sensitivity", sensitivity, "5", 1, 10, NULL, "Higher needs less effort."),
	NUMBER("Press", press, "0", 0, 1000, "x rest", "Effort that presses. 0 is automatic."),
	NUMBER("Release", release, "0", 0, 1000, "x rest", "Effort that releases. 0 is automatic."),
	NUMBER("Maximum", maximum, "0", 0, 100000, "uV", "A level's full effort. 0 learns it."),
	NUMBER("DeadZone", dead_zone, "0.1", 0, 0.9, NULL, "The share of an axis that reads as 0."),
	NUMBER("Gain", gain, "1", 0.1, 20, NULL, "Multiplies an axis."),
	{},
};

const struct section input_sections[] = {
	{ "Input", SECTIONS_AT(inputs), input, "A detector and the channels that it reads." },
	{},
};
