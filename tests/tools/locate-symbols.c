// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * locate-symbols NAME...
 *
 * Prints where each of libc's functions lies, as the kernel's uprobes want it: "FILE:OFFSET".
 */

#include <dlfcn.h>

#include "base/log.h"

int main(int argc, char **argv)
{
	for (int i = 1; i < argc; i++) {
		const char *address = dlsym(RTLD_DEFAULT, argv[i]);
		Dl_info library;

		if (!address || !dladdr(address, &library)) {
			log_error("libc has no \"%s\".", argv[i]);
			return EXIT_FAILURE;
		}
		printf("%s:%#tx\n", library.dli_fname, address - (const char *)library.dli_fbase);
	}
	return EXIT_SUCCESS;
}
