/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the kselftests of the driver have in common. */
#pragma once

#include <kselftest_harness.h>

#include "rig.h"

/* A fixture after whose tests the chip has seen no violation and the kernel log is clean. */
#define STRICT_TEARDOWN(name)                           \
	FIXTURE_TEARDOWN(name)                          \
	{                                               \
		EXPECT_EQ(0, emu_number("violations")); \
		EXPECT_EQ(0, log_surprises());          \
	}

/* The same, for tests that each load the chip they need. */
#define STRICT_FIXTURE(name) \
	FIXTURE(name){};     \
	FIXTURE_SETUP(name)  \
	{                    \
	}                    \
	STRICT_TEARDOWN(name)

#define EXPECT_NEAR(expected, actual, margin)            \
	do {                                             \
		long long value = (actual);              \
		EXPECT_GE(value, (expected) - (margin)); \
		EXPECT_LE(value, (expected) + (margin)); \
	} while (0)

/* Every frame was one that the chip converted, and the counter told the exact loss. */
#define EXPECT_EXACT(tally)                       \
	do {                                      \
		EXPECT_GT((tally).received, 1);   \
		EXPECT_EQ(0, (tally).wrong);      \
		EXPECT_EQ(0, (tally).repeated);   \
		EXPECT_EQ(0, (tally).miscounted); \
	} while (0)
