// SPDX-License-Identifier: GPL-2.0-or-later
#include "panel/routes.h"

#include "base/text.h"
#include "panel/alarm.h"
#include "panel/archive.h"
#include "panel/assets.h"
#include "panel/boards.h"
#include "panel/capture.h"
#include "panel/display-stream.h"
#include "panel/live.h"
#include "panel/setup.h"
#include "panel/tuning.h"
#include "panel/wording.h"

static request_handler relay_query, relay_command;

static const struct route routes[] = {
	{ "status", BODY_NONE, .handle = alarm_status },
	{ "images", BODY_NONE, .handle = relay_query, .bus_method = "GetImages" },
	{ "pause", BODY_JSON, .handle = relay_command, .bus_method = "Pause" },
	{ "resume", BODY_JSON, .handle = relay_command, .bus_method = "Resume" },
	{ "clear-alarm", BODY_JSON, .handle = relay_command, .bus_method = "ClearAlarm" },
	{ "test-alarm", BODY_JSON, .handle = relay_command, .bus_method = "TestAlarm" },
	{ "electrodes-off", BODY_JSON, .handle = alarm_electrodes_off },
	{ "forget-words", BODY_JSON, .handle = relay_command, .bus_method = "ForgetWords" },
	{ "undo", BODY_JSON, .handle = relay_command, .bus_method = "Undo" },
	{ "settings", BODY_NONE, .handle = tuning_list },
	{ "change", BODY_JSON, .handle = tuning_change },
	{ "languages", BODY_NONE, .handle = wording_list_languages, .without_daemon = true },

	{ "view", BODY_NONE, .handle = display_stream },
	{ "effort", BODY_NONE, .handle = live_effort },
	{ "traces", BODY_NONE, .handle = live_traces },

	{ "phrases", BODY_NONE, .handle = boards_fetch_phrases },
	{ "phrases/store", BODY_FILE, .handle = boards_store_phrases },
	{ "board", BODY_NONE, .handle = boards_name_own },
	{ "board/import", BODY_FILE, .handle = boards_import_own },
	{ "board/remove", BODY_JSON, .handle = boards_remove_own },

	{ "setup", BODY_NONE, .handle = setup_state, .without_daemon = true },
	{ "setup/cues", BODY_NONE, .handle = setup_follow, .without_daemon = true },
	{ "setup/ways", BODY_NONE, .handle = setup_list_ways, .without_daemon = true },
	{ "setup/way", BODY_JSON, .handle = setup_choose_way },
	{ "setup/exercises", BODY_NONE, .handle = setup_list_exercises },
	{ "setup/start", BODY_JSON, .handle = setup_start },
	{ "setup/stop", BODY_JSON, .handle = setup_stop, .without_daemon = true },
	{ "setup/keep", BODY_JSON, .handle = setup_keep },
	{ "setup/discard", BODY_JSON, .handle = setup_discard, .without_daemon = true },

	{ "recorder", BODY_NONE, .handle = capture_state, .without_daemon = true },
	{ "recorder/start", BODY_JSON, .handle = capture_start },
	{ "recorder/mark", BODY_JSON, .handle = capture_mark, .without_daemon = true },
	{ "recorder/stop", BODY_JSON, .handle = capture_stop, .without_daemon = true },

	{ "recordings", BODY_NONE, .handle = archive_list, .without_daemon = true },
	{ "recordings/file", BODY_NONE, .handle = archive_download, .without_daemon = true },
	{ "recordings/page", BODY_NONE, .handle = archive_page, .without_daemon = true },
	{ "recordings/report", BODY_JSON, .handle = archive_report, .without_daemon = true },
	{ "recordings/delete", BODY_JSON, .handle = archive_delete, .without_daemon = true },
};

static const struct route asset_route = { NULL, BODY_NONE, .handle = assets_get,
					  .without_daemon = true };

static const struct route *look_up(const char *resource)
{
	const char *name = text_after(resource, "api/");

	if (!name)
		return &asset_route;
	for (size_t i = 0; i < ARRAY_SIZE(routes); i++) {
		if (streq(routes[i].name, name))
			return &routes[i];
	}
	return NULL;
}

static int relay_query(const struct request *request, struct response *response,
		       struct error *error)
{
	json_object_put(TAKE_PTR(response->json));
	return client_get_json(request->bus, look_up(request->resource)->bus_method,
			       &response->json, error);
}

static int relay_command(const struct request *request, struct response *response,
			 struct error *error)
{
	return client_call(request->bus, look_up(request->resource)->bus_method, NULL, error, "");
}

int route_find(const char *method, const char *resource, const struct route **ret,
	       struct error *error)
{
	const struct route *route = look_up(resource);
	const char *expected;

	if (!route)
		return fail(error, ENOENT, "The panel has no such request.");
	expected = route->body == BODY_NONE ? "GET" : "POST";
	if (!streq(method, expected))
		return fail(error, EOPNOTSUPP, "This request must be a %s.", expected);
	*ret = route;
	return 0;
}
