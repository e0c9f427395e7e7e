// SPDX-License-Identifier: GPL-2.0-or-later
/* Makes the kselftests' pattern for the emulator, and judges what iio_readdev made of it. */
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../kselftest/pattern.h"

static int judge(size_t scan_bytes)
{
	struct tally tally = {};
	struct scan scan = {};

	while (fread(&scan, scan_bytes, 1, stdin) == 1) {
		/* Mainline's driver leaves the top byte clear. */
		for (int i = 0; i < INPUTS; i++)
			scan.codes[i] = (int32_t)((uint32_t)scan.codes[i] << 8) >> 8;
		tally_add(&tally, &scan, INPUTS);
	}
	printf("received=%ld lost=%ld repeated=%ld wrong=%ld", tally.received, tally.lost,
	       tally.repeated, tally.wrong);
	if (scan_bytes > offsetof(struct scan, frame))
		printf(" miscounted=%ld", tally.miscounted);
	putchar('\n');
	return ferror(stdin);
}

int main(int argc, char **argv)
{
	if (argc == 3 && !strcmp(argv[1], "write"))
		return !pattern_write(STDOUT_FILENO, (int)strtol(argv[2], NULL, 10),
				      ADS1298_RANGE_NV);
	if (argc == 2 && !strcmp(argv[1], "judge-voltages"))
		return judge(offsetof(struct scan, frame));
	if (argc == 2 && !strcmp(argv[1], "judge-scans"))
		return judge(sizeof(struct scan));

	fputs("usage: pattern-tool write FRAMES | judge-voltages | judge-scans\n", stderr);
	return 2;
}
