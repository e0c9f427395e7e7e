// SPDX-License-Identifier: GPL-2.0-or-later
#include "content/content.h"

#include "base/alloc.h"
#include "base/json.h"

#define BOARD_MAX_BYTES (8 << 20)

struct content {
	bool personal;
};

int content_load(const struct settings *settings, bool personal, struct content **ret,
		 struct error *error)
{
	*ret = new0(struct content, 1);
	(*ret)->personal = personal;
	return 0;
}

void content_free(struct content *content)
{
	free(content);
}

char *content_take_learned_words(struct content *content)
{
	return NULL;
}

void content_forget_words(struct content *content)
{
}

int content_check_board(const char *path, struct error *error)
{
	_json_ json_object *board = NULL;

	return json_load(path, BOARD_MAX_BYTES, &board, error);
}
