// SPDX-License-Identifier: GPL-2.0-or-later
#include "panel/alarm.h"

#include <math.h>
#include <time.h>

#include "client/panel-name.h"
#include "help/help.h"

int alarm_status(const struct request *request, struct response *response, struct error *error)
{
	int r;

	json_object_put(TAKE_PTR(response->json));
	r = client_get_json(request->bus, "GetStatus", &response->json, error);
	if (r < 0)
		return r;
	/* A board with no battery may be days out, so the page takes only differences from it. */
	json_object_object_add(response->json, "now", json_object_new_int64(time(NULL)));
	json_set_text(response->json, "local_name", panel_local_name().text);
	return 0;
}

int alarm_electrodes_off(const struct request *request, struct response *response,
			 struct error *error)
{
	double seconds;
	int r = request_number(request, "seconds", 0, MAX_ELECTRODES_OFF_SECONDS, &seconds, error);

	if (r < 0)
		return r;
	return client_call(request->bus, "ElectrodesOff", NULL, error, "u",
			   (uint32_t)ceil(seconds));
}
