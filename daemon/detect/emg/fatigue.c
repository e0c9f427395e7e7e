// SPDX-License-Identifier: GPL-2.0-or-later
#include "detect/emg/fatigue.h"

#include "signal/running.h"

#define FRESH_PRESSES 16
#define RECENT_PRESSES 16
/* One odd press, such as a spasm, counts for no more than this. */
#define LARGEST_STEP_DB 6

/* Falls that mean full fatigue. Size weighs more, as its loss is what makes a switch unusable. */
#define SPENT_HZ_SHARE 0.2
#define SPENT_DB 12
#define SIZE_WEIGHT 0.6

#define TIRED_FROM 0.5
#define RESTED_FROM 0.3

void fatigue_add_press(struct fatigue *fatigue, struct fatigue_marks press)
{
	struct fatigue_marks *fresh = &fatigue->fresh, *recent = &fatigue->recent;
	double gain, slower, smaller;

	fatigue->presses++;
	gain = 1.0 / MIN(fatigue->presses, RECENT_PRESSES);
	if (fatigue->presses > FRESH_PRESSES)
		press.level_db = clamp(press.level_db, recent->level_db - LARGEST_STEP_DB,
				       recent->level_db + LARGEST_STEP_DB);
	follow(&recent->median_hz, press.median_hz, gain);
	follow(&recent->level_db, press.level_db, gain);
	if (fatigue->presses <= FRESH_PRESSES)
		*fresh = *recent;

	slower = clamp((1 - recent->median_hz / fresh->median_hz) / SPENT_HZ_SHARE, 0, 1);
	smaller = clamp((fresh->level_db - recent->level_db) / SPENT_DB, 0, 1);
	fatigue->share = SIZE_WEIGHT * smaller + (1 - SIZE_WEIGHT) * slower;
	fatigue->tired = fatigue->share > (fatigue->tired ? RESTED_FROM : TIRED_FROM);
}
