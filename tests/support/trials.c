// SPDX-License-Identifier: GPL-2.0-or-later
#include "support/trials.h"

#include "base/text.h"
#include "support/seed.h"

static struct {
	bool running, missed;
	unsigned int number;
	char misses[2048]; /* the first of each trial, for as many as fit */
} trials;

void trial_miss_at(const char *file, int line, const char *format, ...)
{
	char reason[256];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(reason, sizeof(reason), format, arguments);
	va_end(arguments);

	if (!trials.running) {
		print_error("# %s\n", reason);
		_fail(file, line);
	}
	if (!trials.missed)
		TEXT_APPEND(trials.misses, "\n# trial %u, %s:%d: %s", trials.number, file, line,
			    reason);
	trials.missed = true;
}

void rate_test_run(void **state)
{
	const struct rate_test *test = *state;
	unsigned int passed = 0;

	trials.running = true;
	trials.misses[0] = '\0';
	for (trials.number = 0; trials.number < test->count; trials.number++) {
		trials.missed = false;
		test_seed_set_trial(trials.number);
		test->trial(NULL);
		passed += !trials.missed;
	}
	print_message("# %s: %u of %u\n", test->name, passed, test->count);
	if (passed < test->least) {
		fprintf(stderr, "# The misses:%s\n", trials.misses);
		fail_msg("%u trials passed, and %u must", passed, test->least);
	}
}

unsigned int trial_number(void)
{
	return trials.number;
}

int rate_test_end(void **state)
{
	trials.running = false;
	test_seed_set_trial(0);
	return 0;
}
