/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* What the doctor has found, printed as it goes. */

#include "base/macro.h"

enum verdict {
	VERDICT_OK,
	VERDICT_SKIPPED,
	VERDICT_WARNING,
	VERDICT_FAILED,
	VERDICT_COUNT,
};

struct findings {
	FILE *out;
	unsigned int counts[VERDICT_COUNT];
};

/* The text reads "what was seen. Cure." Returns false for a failure. */
bool finding(struct findings *findings, enum verdict verdict, const char *step, const char *format,
	     ...) _printf_(4, 5);

#define step_ok(findings, ...) finding((findings), VERDICT_OK, __VA_ARGS__)
#define step_skipped(findings, ...) finding((findings), VERDICT_SKIPPED, __VA_ARGS__)
#define step_warning(findings, ...) finding((findings), VERDICT_WARNING, __VA_ARGS__)
#define step_failed(findings, ...) finding((findings), VERDICT_FAILED, __VA_ARGS__)
