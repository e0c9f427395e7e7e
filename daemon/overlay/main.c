// SPDX-License-Identifier: GPL-2.0-or-later
/* bioinput-overlay draws the daemon's view over the desktop, and plays its sound there. */
#include <sys/prctl.h>

#include "base/log.h"
#include "base/text.h"
#include "build-config.h"
#include "overlay/link.h"
#include "overlay/pane.h"
#include "overlay/sound.h"
#include "overlay/supervisor.h"

/* On X11 a new window can come up over the overlay. */
#define RAISE_MS 500

struct overlay {
	struct frame frame;
	struct screen screen;
	struct pane panes[PIECE_COUNT];
};

static gboolean raise_panes(void *context)
{
	struct overlay *overlay = context;

	for (enum piece piece = 0; piece < PIECE_COUNT; piece++)
		pane_raise(&overlay->panes[piece]);
	return G_SOURCE_CONTINUE;
}

static gboolean beat(void *unused)
{
	supervisor_beat();
	return G_SOURCE_CONTINUE;
}

static void show_news(struct news *news, void *context)
{
	struct overlay *overlay = context;
	struct frame *frame = &overlay->frame;
	_json_ json_object *before = frame->view;
	bool restyled = news->settings.theme != frame->settings.theme, appeared = false;
	double unit = frame->scene.unit;
	struct screen screen;

	frame->view = news->view;
	frame->language = news->language;
	frame->settings = news->settings;
	if (news->pictures) {
		pictures_free(frame->pictures);
		frame->pictures = news->pictures;
	}
	screen_read(&screen);
	if (memcmp(&screen, &overlay->screen, sizeof(screen)) != 0)
		for (enum piece piece = 0; piece < PIECE_COUNT; piece++)
			pane_destroy(&overlay->panes[piece]);
	overlay->screen = screen;

	scene_arrange(&frame->scene, frame->view, &screen, &frame->settings);
	restyled = restyled || news->pictures || unit != frame->scene.unit;
	for (enum piece piece = 0; piece < PIECE_COUNT; piece++)
		appeared |= pane_update(&overlay->panes[piece], &screen, restyled ? NULL : before);
	if (appeared)
		raise_panes(overlay);
}

static int run_overlay(void)
{
	static struct overlay overlay;

	if (!gtk_init_check(NULL, NULL)) {
		log_error("cannot open the display. Start it from the desktop's session; on GNOME "
			  "it needs Xwayland.");
		return EXIT_FAILURE;
	}
	if (!panes_are_possible())
		return EXIT_NEEDS_X11;
	for (enum piece piece = 0; piece < PIECE_COUNT; piece++)
		overlay.panes[piece] = (struct pane){ .frame = &overlay.frame, .piece = piece };
	link_start(show_news, &overlay);
	sound_start();
	g_timeout_add(RAISE_MS, raise_panes, &overlay);
	g_timeout_add(BEAT_MS, beat, NULL);
	gtk_main();
	return EXIT_SUCCESS;
}

int main(int argc, char **argv)
{
	bool wants_help = argc == 2 && streq(argv[1], "--help");

	/* Other programs of this account could otherwise read a password's keys from its memory. */
	prctl(PR_SET_DUMPABLE, 0);
	if (argc == 1)
		return supervise(run_overlay);
	if (argc == 2 && streq(argv[1], "--version")) {
		puts("bioinput-overlay " VERSION);
		return EXIT_SUCCESS;
	}
	fputs("Usage: bioinput-overlay\n\n"
	      "Shows bioinput's boards, sweep and meter over the desktop. It starts with the\n"
	      "desktop, takes no options, and follows the daemon's settings.\n\n"
	      "Example:\n  bioinput set Overlay.Scale=1.5\n",
	      wants_help ? stdout : stderr);
	return wants_help ? EXIT_SUCCESS : 2;
}
