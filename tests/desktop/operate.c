// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * operate FIFO aim X Y         stops the sweeps at a place, from 0 to 1
 * operate FIFO choose LABEL... picks cells of the board or menu on show
 *
 * A simulated person with one muscle, who watches the view as a display does and contracts through
 * "feed --live FIFO". They never miss, and react at once.
 */
#include <math.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/text.h"
#include "client/view-follower.h"

#define PATIENCE_SECONDS 40
#define PRESS_SECONDS 0.2
/* Of the screen. Views come 30 times a second, so the sweep is seen only in steps. */
#define BAND_NEAR 0.03
#define LINE_NEAR 0.004

static sd_bus *bus;
static struct view_follower *follower;
static json_object *view;
static FILE *muscle;
static double give_up_at;

static json_object *part(json_object *object, const char *name)
{
	return json_member(object, name, json_type_object);
}

static void watch(void)
{
	struct error error;

	if (clock_seconds() > give_up_at) {
		log_error("gave up at %s", json_compact(view));
		exit(EXIT_FAILURE);
	}
	view_follower_wait(follower, 1000000);
	while (sd_bus_process(bus, NULL) > 0)
		;
	if (!view_follower_has_news(follower))
		return;
	json_object_put(TAKE_PTR(view));
	view_follower_take(follower, false, &view, &error);
}

static void press(void)
{
	fprintf(muscle, "press 1 %g\n", PRESS_SECONDS);
	fflush(muscle);
	while (!json_flag(part(view, "meter"), "on"))
		watch();
	while (json_flag(part(view, "meter"), "on"))
		watch();
}

static bool is_time_to_stop(json_object *sweep, double x, double y)
{
	double goal = streq(json_text(sweep, "axis"), "x") ? x : y;
	double middle = (json_number(sweep, "from", 0) + json_number(sweep, "to", 0)) / 2;
	double line = json_number(sweep, "line", -1);

	return line < 0 ? fabs(middle - goal) < BAND_NEAR : fabs(line - goal) < LINE_NEAR;
}

static void aim(double x, double y)
{
	give_up_at = clock_seconds() + PATIENCE_SECONDS;
	while (!part(view, "sweep"))
		watch();
	while (part(view, "sweep")) {
		if (is_time_to_stop(part(view, "sweep"), x, y))
			press();
		else
			watch();
	}
}

static json_object *find_cell(const char *label)
{
	json_object *cells = json_member(part(view, "board"), "cells", json_type_array);

	for (size_t i = 0; i < json_length(cells); i++) {
		json_object *cell = json_object_array_get_idx(cells, i);

		if (streq(json_text(cell, "label"), label))
			return cell;
	}
	return NULL;
}

static bool covers(json_object *highlight, json_object *cell, const char *start, const char *length)
{
	double offset = json_number(cell, start, 0) - json_number(highlight, start, 0);

	return offset >= 0 && offset < json_number(highlight, length, 0);
}

static void choose(const char *label)
{
	give_up_at = clock_seconds() + PATIENCE_SECONDS;
	for (bool chosen = false; !chosen;) {
		json_object *board = part(view, "board"), *lit = part(board, "highlight");
		json_object *cell = find_cell(label);

		if (cell && !lit) {
			press();
		} else if (cell && !json_flag(board, "leaving") &&
			   covers(lit, cell, "row", "rows") &&
			   covers(lit, cell, "column", "columns")) {
			chosen = json_number(lit, "columns", 0) == json_number(cell, "span", 1);
			press();
		} else {
			watch();
		}
	}
}

int main(int argc, char **argv)
{
	struct error error = { "usage: operate FIFO aim X Y | choose LABEL..." };

	muscle = argc > 3 ? fopen(argv[1], "w") : NULL;
	if (!muscle || client_connect(&bus, &error) < 0 || view_follower_new(bus, &follower) < 0 ||
	    view_follower_take(follower, true, &view, &error) < 0) {
		log_error("%s", error.message);
		return EXIT_FAILURE;
	}
	if (argc == 5 && streq(argv[2], "aim"))
		aim(strtod(argv[3], NULL), strtod(argv[4], NULL));
	else
		for (int i = 3; i < argc; i++)
			choose(argv[i]);
	return EXIT_SUCCESS;
}
