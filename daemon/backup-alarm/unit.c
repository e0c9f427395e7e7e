// SPDX-License-Identifier: GPL-2.0-or-later
#include "backup-alarm/unit.h"

#include "base/text.h"
#include "client/client.h"
#include "output/sound/relay.h"

/* A bus that hangs must not hold the alarm up for long. */
#define BUS_TIMEOUT_US 2000000

/* All false if systemd does not answer. */
struct unit_state {
	bool refused, failed, at_rest;
};

/* sd_bus_call() would wait for this itself, but for a minute and a half. */
static bool becomes_ready(sd_bus *bus)
{
	while (sd_bus_is_ready(bus) <= 0) {
		int r = sd_bus_process(bus, NULL);

		if (r < 0 || (r == 0 && sd_bus_wait(bus, BUS_TIMEOUT_US) <= 0))
			return false;
	}
	return true;
}

static struct unit_state ask_systemd(void)
{
	_cleanup_(sd_bus_close_unrefp) sd_bus *bus = NULL;
	_message_ sd_bus_message *reply = NULL;
	struct unit_state state = {};
	const char *load, *active;
	uint32_t job;

	if (sd_bus_open_system(&bus) < 0 || !becomes_ready(bus) ||
	    sd_bus_set_method_call_timeout(bus, BUS_TIMEOUT_US) < 0 ||
	    sd_bus_call_method(bus, "org.freedesktop.systemd1", "/org/freedesktop/systemd1",
			       "org.freedesktop.systemd1.Manager", "ListUnitsByNames", NULL, &reply,
			       "as", 1, "bioinputd.service") < 0 ||
	    sd_bus_message_read(reply, "a(ssssssouso)", 1, NULL, NULL, &load, &active, NULL, NULL,
				NULL, &job, NULL, NULL) < 0)
		return state;
	state.refused = streq(load, "bad-setting");
	state.failed = streq(active, "failed");
	/* Between two tries it is inactive too, but has a job. */
	state.at_rest = (state.failed || streq(active, "inactive")) && job == 0;
	return state;
}

/* A stop removes the daemon's folder, unless it comes between two tries. */
bool unit_is_started(void)
{
	return access(RELAY_FOLDER, F_OK) == 0 && !ask_systemd().at_rest;
}

bool unit_is_broken(bool at_boot)
{
	struct unit_state state = ask_systemd();

	return state.refused && state.at_rest && (at_boot || state.failed);
}
