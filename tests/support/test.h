/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* cmocka, and what most suites add to it. */

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <math.h>

/* The project's fail() is another thing. Tests use fail_msg(). */
#undef fail
#undef fail_msg
#define fail_msg(format, ...)                                 \
	do {                                                  \
		print_error("# " format "\n", ##__VA_ARGS__); \
		_fail(__FILE__, __LINE__);                    \
	} while (0)

#include "base/error.h"

#define near_or(complain, name, value, expected, tolerance)                        \
	do {                                                                       \
		double value_ = (value), expected_ = (expected);                   \
		if (!(fabs(value_ - expected_) <= (tolerance)))                    \
			complain("%s is %.9g, not %.9g", name, value_, expected_); \
	} while (0)

#define assert_near(value, expected, tolerance) \
	near_or(fail_msg, #value, value, expected, tolerance)

#define assert_contains(text, part)                                      \
	do {                                                             \
		if (!strstr((text), (part)))                             \
			fail_msg("\"%s\" lacks \"%s\"", (text), (part)); \
	} while (0)

/* These two expect a struct error named "error". */
#define assert_works(call)                             \
	do {                                           \
		if ((call) < 0)                        \
			fail_msg("%s", error.message); \
	} while (0)

#define assert_refused(call, part)                    \
	do {                                          \
		assert_true((call) < 0);              \
		assert_contains(error.message, part); \
	} while (0)

/* A folder that is removed when the suite ends. */
const char *test_folder(void);
/* Writes a file there, making its folders. The path lasts until the next call. */
const char *test_file(const char *name, const void *data, size_t size);
const char *test_text_file(const char *name, const char *text);
