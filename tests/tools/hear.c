// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Reads 48 kHz 16-bit stereo on standard input, and prints a line for each stretch of sound:
 * "START<TAB>SECONDS<TAB>HERTZ<TAB>PEAK". The pitch is from zero crossings.
 */
#include "base/macro.h"

#define RATE 48000.0
#define THRESHOLD 200
#define GAP_FRAMES (0.025 * RATE)

struct stretch {
	long first, last, crossings;
	int peak, sign;
};

static void finish(struct stretch *stretch)
{
	double seconds = (stretch->last - stretch->first + 1) / RATE;

	if (stretch->peak)
		printf("%.3f\t%.3f\t%.0f\t%d\n", stretch->first / RATE, seconds,
		       stretch->crossings / seconds / 2, stretch->peak);
	*stretch = (struct stretch){};
}

int main(void)
{
	struct stretch stretch = {};
	int16_t frames[4096][2];
	long at = 0;
	size_t count;

	while ((count = fread(frames, sizeof(frames[0]), ARRAY_SIZE(frames), stdin))) {
		for (size_t i = 0; i < count; i++, at++) {
			int sample = frames[i][0], sign = sample < 0 ? -1 : 1;

			if (abs(sample) < THRESHOLD)
				continue;
			if (!stretch.peak || at - stretch.last > GAP_FRAMES) {
				finish(&stretch);
				stretch.first = at;
			}
			stretch.crossings += sign != stretch.sign;
			stretch.sign = sign;
			stretch.last = at;
			stretch.peak = MAX(stretch.peak, abs(sample));
		}
	}
	finish(&stretch);
	return EXIT_SUCCESS;
}
