// SPDX-License-Identifier: GPL-2.0-or-later
#include "signal/envelope.h"

#include <math.h>

#define WORKING_RATE 1000
#define SECTIONS 3
#define LOW_HZ 45
#define HIGH_HZ 260
/* The comb's output is used only if it has this many times less energy than its input. */
#define COMB_HANDICAP 1.4
#define LEAST_POWER 1e-24

void envelope_init(struct envelope *envelope, double rate, double step)
{
	*envelope = (struct envelope){
		.factor = MAX(lround(rate / WORKING_RATE), 1),
		.floor = MAX(step * step / 50, LEAST_POWER),
	};
	rate /= envelope->factor;
	envelope->block_size = ENVELOPE_SECONDS * rate;
	/* Two damped sections ring far less after a knock than one of fourth order. */
	cascade_add_high_pass(&envelope->band, rate, LOW_HZ, 2);
	cascade_add_high_pass(&envelope->band, rate, LOW_HZ, 2);
	cascade_add_low_pass(&envelope->band, rate, HIGH_HZ, 2);
	if (envelope->band.count < SECTIONS)
		cascade_add(&envelope->band, (struct biquad){ .b0 = 1 });
	hum_init(&envelope->hum, rate);
}

void envelope_restart(struct envelope *envelope, double value)
{
	cascade_settle(&envelope->band, &envelope->filter, value);
	hum_restart(&envelope->hum);
	envelope->gathered = envelope->count = 0;
	envelope->sum = envelope->plain = envelope->combed = 0;
	envelope->due = envelope->block_size;
}

bool envelope_step(struct envelope *envelope, double value)
{
	double combed;

	if (envelope->factor > 1) {
		envelope->sum += value;
		if (++envelope->gathered < envelope->factor)
			return false;
		value = envelope->sum / envelope->factor;
		envelope->sum = envelope->gathered = 0;
	}

	/* As cascade_step(), but unrolled: this is the daemon's busiest loop. */
#pragma GCC unroll 3
	for (size_t i = 0; i < SECTIONS; i++)
		value = biquad_step(&envelope->band.sections[i], &envelope->filter.sections[i],
				    value);
	combed = hum_step(&envelope->hum, value);
	envelope->plain += value * value;
	envelope->combed += combed * combed;
	if (++envelope->count < envelope->due)
		return false;

	/* The comb echoes every spike a cycle later, so without hum the plain signal is best. */
	envelope->power = MIN(envelope->plain, COMB_HANDICAP * envelope->combed) / envelope->count +
			  envelope->floor;
	envelope->samples = envelope->count;
	envelope->due += envelope->block_size - envelope->count;
	envelope->plain = envelope->combed = envelope->count = 0;
	return true;
}

double envelope_hum(const struct envelope *envelope)
{
	const struct hum *hum = &envelope->hum;

	return hum_level(hum) / cascade_gain(&envelope->band, hum->rate, hum->comb.hz);
}
