/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Every seed in the unit tests goes through here, so that TEST_SEED=n moves them all.
 * A suite that has seeds prints n as it starts.
 */

#include <stdint.h>

/* @seed, moved by TEST_SEED and by the number of the trial under way. */
uint64_t test_seed(uint64_t seed);
/* "generator:@keys", with test_seed(@seed). The path lasts until the next call. */
const char *test_generator(uint64_t seed, const char *keys);

/* For support/trials.c. */
void test_seed_set_trial(unsigned int trial);
