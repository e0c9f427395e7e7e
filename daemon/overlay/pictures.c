// SPDX-License-Identifier: GPL-2.0-or-later
#include "overlay/pictures.h"

#include "base/alloc.h"
#include "base/text.h"
#include "overlay/scene.h"

#define PICTURE_SIDE 160

struct pictures {
	double board_id;
	GdkPixbuf *cells[GRID_MAX * GRID_MAX];
};

static void choose_size(GdkPixbufLoader *loader, int width, int height, void *context)
{
	int side = MAX(MAX(width, height), 1);

	/* A size of nothing stops the loader before it allocates. */
	if (side > PICTURE_MAX_SOURCE_SIDE)
		gdk_pixbuf_loader_set_size(loader, 0, 0);
	else
		gdk_pixbuf_loader_set_size(loader, MAX(width * PICTURE_SIDE / side, 1),
					   MAX(height * PICTURE_SIDE / side, 1));
}

/* Only the loader for the stated type sees the data, and only four types are let in. */
static GdkPixbufLoader *loader_for(const char *uri)
{
	static const char *const types[] = { "image/png", "image/jpeg", "image/gif",
					     "image/svg+xml" };
	const char *type = text_after(uri, "data:");

	for (size_t i = 0; type && i < ARRAY_SIZE(types); i++)
		if (text_after(type, types[i]))
			return gdk_pixbuf_loader_new_with_mime_type(types[i], NULL);
	return NULL;
}

static GdkPixbuf *decode(const char *uri)
{
	const char *comma = strchr(uri, ',');
	g_autoptr(GdkPixbufLoader) loader = comma ? loader_for(uri) : NULL;
	g_autofree guchar *data = NULL;
	GdkPixbuf *picture;
	gsize size = 0;
	bool whole;

	if (!loader)
		return NULL;
	if (g_strstr_len(uri, comma - uri, ";base64")) {
		data = g_base64_decode(comma + 1, &size);
	} else {
		data = (guchar *)g_uri_unescape_string(comma + 1, NULL);
		size = data ? strlen((char *)data) : 0;
	}
	g_signal_connect(loader, "size-prepared", G_CALLBACK(choose_size), NULL);
	whole = size && gdk_pixbuf_loader_write(loader, data, size, NULL);
	whole = gdk_pixbuf_loader_close(loader, NULL) && whole;
	picture = whole ? gdk_pixbuf_loader_get_pixbuf(loader) : NULL;
	return picture ? g_object_ref(picture) : NULL;
}

struct pictures *pictures_new(json_object *answer)
{
	struct pictures *pictures = new0(struct pictures, 1);
	json_object *images = json_member(answer, "images", json_type_array);

	pictures->board_id = json_number(answer, "id", -1);
	for (size_t i = 0; i < MIN(json_length(images), ARRAY_SIZE(pictures->cells)); i++)
		pictures->cells[i] =
			decode(json_object_get_string(json_object_array_get_idx(images, i)) ?: "");
	return pictures;
}

void pictures_free(struct pictures *pictures)
{
	for (size_t i = 0; pictures && i < ARRAY_SIZE(pictures->cells); i++)
		if (pictures->cells[i])
			g_object_unref(pictures->cells[i]);
	free(pictures);
}

GdkPixbuf *pictures_get(const struct pictures *pictures, double board_id, size_t cell)
{
	if (!pictures || pictures->board_id != board_id || cell >= ARRAY_SIZE(pictures->cells))
		return NULL;
	return pictures->cells[cell];
}
