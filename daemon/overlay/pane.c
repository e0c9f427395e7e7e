// SPDX-License-Identifier: GPL-2.0-or-later
#include "overlay/pane.h"

#include <gdk/gdkwayland.h>
#include <gtk-layer-shell.h>

static bool is_wayland(void)
{
	return GDK_IS_WAYLAND_DISPLAY(gdk_display_get_default());
}

bool panes_are_possible(void)
{
	return !is_wayland() || gtk_layer_is_supported();
}

/* Counts from the main monitor. */
static GdkMonitor *monitor_number(size_t number)
{
	GdkDisplay *display = gdk_display_get_default();
	int count = gdk_display_get_n_monitors(display), first = 0;

	for (int i = 0; i < count; i++)
		if (gdk_monitor_is_primary(gdk_display_get_monitor(display, i)))
			first = i;
	return (int)number < count ?
		       gdk_display_get_monitor(display, (first + (int)number) % count) :
		       NULL;
}

void screen_read(struct screen *screen)
{
	*screen = (struct screen){};
	for (; screen->count < MONITORS_MAX && monitor_number(screen->count); screen->count++)
		gdk_monitor_get_geometry(monitor_number(screen->count),
					 &screen->monitors[screen->count]);
}

static gboolean on_draw(GtkWidget *window, cairo_t *cairo, void *context)
{
	struct pane *pane = context;

	draw_piece(cairo, pane->frame, pane->piece);
	return GDK_EVENT_STOP;
}

static void let_clicks_through(GtkWidget *window, void *unused)
{
	cairo_region_t *nowhere = cairo_region_create();

	gtk_widget_input_shape_combine_region(window, nowhere);
	cairo_region_destroy(nowhere);
}

static void join_layer_shell(GtkWindow *window)
{
	gtk_layer_init_for_window(window);
	gtk_layer_set_namespace(window, "bioinput");
	gtk_layer_set_layer(window, GTK_LAYER_SHELL_LAYER_OVERLAY);
	gtk_layer_set_anchor(window, GTK_LAYER_SHELL_EDGE_LEFT, true);
	gtk_layer_set_anchor(window, GTK_LAYER_SHELL_EDGE_TOP, true);
	/* Measure from the screen's edge, not from a task bar's. */
	gtk_layer_set_exclusive_zone(window, -1);
}

static void create_window(struct pane *pane)
{
	/* On X11 a pop-up bypasses the window manager, so it is never given the focus. */
	GtkWidget *window = gtk_window_new(is_wayland() ? GTK_WINDOW_TOPLEVEL : GTK_WINDOW_POPUP);
	GdkVisual *visual = gdk_screen_get_rgba_visual(gtk_widget_get_screen(window));

	if (is_wayland())
		join_layer_shell(GTK_WINDOW(window));
	if (visual && piece_has_holes(pane->piece))
		gtk_widget_set_visual(window, visual);
	gtk_window_set_accept_focus(GTK_WINDOW(window), false);
	gtk_widget_set_app_paintable(window, true);
	g_signal_connect(window, "realize", G_CALLBACK(let_clicks_through), NULL);
	/* On Wayland each mapping makes a new surface, and GTK does not carry this over. */
	g_signal_connect_after(window, "map", G_CALLBACK(let_clicks_through), NULL);
	g_signal_connect(window, "draw", G_CALLBACK(on_draw), pane);
	/* A compositor closes the windows of a monitor that is unplugged. */
	g_signal_connect(window, "destroy", G_CALLBACK(gtk_widget_destroyed), &pane->window);
	pane->window = window;
}

/* Without a compositor nothing is transparent, so the window itself is cut to shape. */
static void cut_holes(struct pane *pane)
{
	cairo_region_t *shape = NULL;

	if (!gdk_screen_is_composited(gtk_widget_get_screen(pane->window))) {
		cairo_surface_t *mask = cairo_image_surface_create(
			CAIRO_FORMAT_A1, pane->area.width, pane->area.height);
		cairo_t *cairo = cairo_create(mask);

		draw_piece(cairo, pane->frame, pane->piece);
		cairo_destroy(cairo);
		shape = gdk_cairo_region_create_from_surface(mask);
		cairo_surface_destroy(mask);
	}
	gtk_widget_shape_combine_region(pane->window, shape);
	cairo_region_destroy(shape);
}

static void move_window(struct pane *pane, const struct screen *screen)
{
	GtkWindow *window = GTK_WINDOW(pane->window);
	GdkRectangle area = pane->area;
	size_t number =
		screen_monitor_at(screen, area.x + area.width / 2, area.y + area.height / 2);

	if (!is_wayland()) {
		gtk_window_move(window, area.x, area.y);
		return;
	}
	gtk_layer_set_monitor(window, monitor_number(number));
	gtk_layer_set_margin(window, GTK_LAYER_SHELL_EDGE_LEFT,
			     area.x - screen->monitors[number].x);
	gtk_layer_set_margin(window, GTK_LAYER_SHELL_EDGE_TOP, area.y - screen->monitors[number].y);
}

static void redraw(struct pane *pane, json_object *drawn)
{
	GdkRectangle part;

	if (piece_has_holes(pane->piece))
		cut_holes(pane);
	if (pane->piece == PIECE_BOARD && board_step_area(pane->frame, drawn, &part))
		gtk_widget_queue_draw_area(pane->window, part.x, part.y, part.width, part.height);
	else
		gtk_widget_queue_draw(pane->window);
}

bool pane_update(struct pane *pane, const struct screen *screen, json_object *drawn)
{
	GdkRectangle area = pane->frame->scene.areas[pane->piece], before = pane->area;
	bool appears = !pane->window;
	bool resized = appears || area.width != before.width || area.height != before.height;

	pane->area = area;
	if (area.width <= 0 || area.height <= 0) {
		pane_destroy(pane);
		return false;
	}
	if (appears)
		create_window(pane);
	if (resized) {
		gtk_widget_set_size_request(pane->window, area.width, area.height);
		gtk_window_resize(GTK_WINDOW(pane->window), area.width, area.height);
	}
	if (resized || area.x != before.x || area.y != before.y)
		move_window(pane, screen);
	if (resized || !drawn || piece_differs(pane->piece, drawn, pane->frame->view))
		redraw(pane, resized ? NULL : drawn);
	gtk_widget_show(pane->window);
	return appears;
}

void pane_raise(struct pane *pane)
{
	if (!is_wayland() && pane->window)
		gdk_window_raise(gtk_widget_get_window(pane->window));
}

void pane_destroy(struct pane *pane)
{
	if (pane->window)
		gtk_widget_destroy(pane->window);
}
