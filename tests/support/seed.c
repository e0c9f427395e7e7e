// SPDX-License-Identifier: GPL-2.0-or-later
#include "support/seed.h"

#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

/* Far enough apart that no two trials, and no two runs, share a seed. */
#define TRIAL_STRIDE 1000
#define RUN_STRIDE 1000000
/* A generator's path takes seeds up to 10^15. */
#define LARGEST_OFFSET 999999999

static uint64_t run_offset, trial_offset;

__attribute__((constructor)) static void read_offset(void)
{
	const char *given = getenv("TEST_SEED") ?: "";
	char *end;

	run_offset = strtoull(given, &end, 10);
	if (*end || run_offset > LARGEST_OFFSET) {
		fprintf(stderr, "TEST_SEED is \"%s\". Give a whole number from 0 to %d.\n", given,
			LARGEST_OFFSET);
		exit(EXIT_FAILURE);
	}
	printf("# TEST_SEED=%" PRIu64 "\n", run_offset);
	fflush(stdout);
}

uint64_t test_seed(uint64_t seed)
{
	return seed + trial_offset * TRIAL_STRIDE + run_offset * RUN_STRIDE;
}

const char *test_generator(uint64_t seed, const char *keys)
{
	static char path[PATH_MAX];

	snprintf(path, sizeof(path), "generator:seed=%" PRIu64 ",%s", test_seed(seed), keys);
	return path;
}

void test_seed_set_trial(unsigned int trial)
{
	trial_offset = trial;
}
