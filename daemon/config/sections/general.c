// SPDX-License-Identifier: GPL-2.0-or-later
#include "config/settings.h"

#define SECTION struct general_settings
static const struct setting general[] = {
	TEXT("Profile", profile, "click",
	     "The way of use: the name of a file in `profiles/`, or a path. It gives the "
	     "defaults for the other settings."),
	LANGUAGE("Language", language, "en",
		 "For boards, speech and notices. A catalogue in `languages/` adds one."),
	NUMBER("AlarmAfter", alarm_after, "60", 0, 3600, "s",
	       "The carer's alarm sounds when every input has been lost for this long. 0 is "
	       "never."),
	FLAG("Debug", debug, "no", "Log each change of state. What the person writes is left out."),
	{},
};
#undef SECTION

#define SECTION struct source_settings
static const struct setting source[] = {
	TEXT("Location", location, "local:",
	     "A libiio URI such as `local:` or `ip:HOST`; `file:PATH` for a recording; or "
	     "`generator:` for simulated signals."),
	TEXT("Devices", devices, "",
	     "The IIO device, by id, label or name. Two that share a clock, separated by a "
	     "comma, are joined. Empty takes the first ADS129x."),
	TEXT("Channels", channels, "",
	     "The channels that have electrodes, by number or label. Only these are watched for "
	     "detached leads and feed the right-leg drive. Empty means all."),
	TEXT("Labels", labels, "",
	     "Names for the channels in order, separated by commas. Empty keeps the source's."),
	INTEGER("Rate", rate, "1000", 250, 32000, "Hz", "The chip's sample rate."),
	INTEGER("Gain", gain, "6", 1, 24, NULL, "The chip's amplifier gain."),
	FLAG("LeadOff", lead_off, "yes", "Sense detached leads, with a current of nanoamps."),
	FLAG("RightLegDrive", right_leg_drive, "yes",
	     "Cancel hum through the reference electrode."),
	NUMBER("Speed", speed, "1", 0.1, 10000, "x real time",
	       "How fast a recording or the generator is played."),
	{},
};

const struct section general_sections[] = {
	{ "General", SECTION_AT(general), general, "The way of use." },
	{ "Source", SECTION_AT(source), source, "Where the signals come from." },
	{},
};
