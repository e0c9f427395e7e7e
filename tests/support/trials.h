/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Tests of what holds for most seeds, but not for all.
 *
 * rate_test(name, 17, 20), in place of cmocka_unit_test(name), runs the function 20 times with
 * other seeds each time, as "name_in_17_of_20_trials". A trial misses if one of its trial_expect()s
 * does, and carries on. An assert() still fails the test at once.
 *
 * To set a bound, add up the tallies that the test prints under many values of TEST_SEED.
 * Note that rate beside it, and allow enough misses that chance fails one run in about 10,000.
 */

#include "support/test.h"

struct rate_test {
	const char *name;
	CMUnitTestFunction trial;
	unsigned int least, count;
};

#define rate_test(function, least, count)                                   \
	{                                                                   \
		.name = #function "_in_" #least "_of_" #count "_trials",    \
		.test_func = rate_test_run, .teardown_func = rate_test_end, \
		.initial_state = &(struct rate_test)                        \
		{                                                           \
			(#function), function, least, count                 \
		}                                                           \
	}

void rate_test_run(void **state);
int rate_test_end(void **state);
/* From 0, for a test whose trials differ in more than their seeds. */
unsigned int trial_number(void);

/* Outside a rate test, a miss is a failure. */
__attribute__((format(printf, 3, 4))) void trial_miss_at(const char *file, int line,
							 const char *format, ...);
#define trial_miss(...) trial_miss_at(__FILE__, __LINE__, __VA_ARGS__)

#define trial_expect(condition)                                \
	do {                                                   \
		if (!(condition))                              \
			trial_miss("%s is false", #condition); \
	} while (0)

#define trial_expect_near(value, expected, tolerance) \
	near_or(trial_miss, #value, value, expected, tolerance)
#define trial_expect_equal(value, expected) near_or(trial_miss, #value, value, expected, 0)

#define trial_expect_text(text, expected)                                      \
	do {                                                                   \
		const char *text_ = (text);                                    \
		if (strcmp(text_, (expected)) != 0)                            \
			trial_miss("\"%s\" is not \"%s\"", text_, (expected)); \
	} while (0)
