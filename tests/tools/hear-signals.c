// SPDX-License-Identifier: GPL-2.0-or-later
/* Prints the daemon's signals as an ordinary client hears them; monitors need root. */

#include "client/client.h"

static int print_signal(sd_bus_message *signal, void *context, sd_bus_error *error)
{
	const char *text = "";

	sd_bus_message_read(signal, "s", &text);
	printf("%s %s\n", sd_bus_message_get_member(signal), text);
	return 0;
}

int main(void)
{
	_bus_ sd_bus *bus = NULL;
	int r = sd_bus_open_system(&bus);

	setlinebuf(stdout);
	if (r >= 0)
		r = sd_bus_match_signal(bus, NULL, NULL, BUS_PATH, NULL, NULL, print_signal, NULL);
	if (r >= 0)
		puts("listening");
	while (r >= 0) {
		r = sd_bus_process(bus, NULL);
		if (r == 0)
			r = sd_bus_wait(bus, UINT64_MAX);
	}
	return EXIT_FAILURE;
}
