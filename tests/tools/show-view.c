// SPDX-License-Identifier: GPL-2.0-or-later
/* Prints the view as a display gets it, which during a password is more than the bus has. */

#include "base/log.h"
#include "client/view-follower.h"

int main(void)
{
	_bus_ sd_bus *bus = NULL;
	_cleanup_(view_follower_freep) struct view_follower *follower = NULL;
	_json_ json_object *view = NULL;
	struct error error = { "cannot listen to the bus." };

	if (client_connect(&bus, &error) < 0 || view_follower_new(bus, &follower) < 0 ||
	    view_follower_take(follower, true, &view, &error) < 0) {
		log_error("%s", error.message);
		return EXIT_FAILURE;
	}
	puts(json_compact(view));
	return EXIT_SUCCESS;
}
