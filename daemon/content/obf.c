// SPDX-License-Identifier: GPL-2.0-or-later
#include "content/obf.h"

#include "base/alloc.h"
#include "base/log.h"
#include "base/text.h"
#include "content/board-files.h"

#define OWN_PREFIX ":ext_bioinput_"
#define LABEL_SIZE 120
#define SPEECH_SIZE 500

/* The format's own actions, and some that other programs have made usual. */
static const char *const known_actions[][2] = {
	{ ":space", "space" },	   { ":backspace", "backspace" },  { ":clear", "clear" },
	{ ":home", "home" },	   { ":speak", "speak" },	   { ":vocalize", "speak" },
	{ ":back", "back" },	   { ":shift", "modifier shift" }, { ":suggestion", "word" },
	{ ":completion", "word" }, { ":prediction", "word" },
};

/* These call for help on any board. Those stored with release 0.1.1 have them as plain phrases. */
static const char *const urgent_phrases[] = { "I cannot breathe well", "No respiro bien" };

struct loader {
	struct board_files *files;
	struct pool *pool;
	/* The first board and those that links lead to. Each is listed once, so links may loop. */
	struct {
		char *key;
		struct board *board;
	} boards[MAX_BOARDS];
	size_t count;
	size_t foreign_actions, broken_links;

	/* The board being read. */
	json_object *buttons, *images; /* by id */
};

static const char *copy_to_pool(struct loader *loader, const char *text, size_t limit)
{
	char copy[SPEECH_SIZE];

	text_copy(copy, limit, text ?: "");
	for (char *at = copy; (at = strpbrk(at, "\t\r\n"));)
		*at = ' ';
	text_make_printable(copy);
	return pool_text(loader->pool, copy);
}

/* Gives the board of @key, adding it to those to be read if it is new. Frees or keeps @key. */
static int find_or_add_board(struct loader *loader, char *key, const struct board **ret,
			     struct error *error)
{
	_cleanup_(freep) char *owned = key;
	size_t i = 0;

	while (i < loader->count && !streq(loader->boards[i].key, key))
		i++;
	if (i == MAX_BOARDS)
		return fail(error, EFBIG, "it leads to more than %d boards. Export fewer.",
			    MAX_BOARDS);
	if (i == loader->count) {
		loader->boards[i].key = TAKE_PTR(owned);
		loader->boards[i].board = pool_keep(loader->pool, new0(struct board, 1));
		loader->count++;
	}
	*ret = loader->boards[i].board;
	return 0;
}

/* A "say" with no text of its own says @speech. */
static int add_action(struct loader *loader, struct button *button, const char *action,
		      const char *speech, struct error *error)
{
	const char *own = text_after(action, OWN_PREFIX);
	struct command *command = &button->commands[button->command_count];

	for (size_t i = 0; !own && i < ARRAY_SIZE(known_actions); i++) {
		if (strcaseeq(action, known_actions[i][0]))
			own = known_actions[i][1];
	}
	if (!own && (*action != '+' || !action[1])) {
		loader->foreign_actions += *action != '\0';
		return 0;
	}
	if (button->command_count == BUTTON_MAX_COMMANDS)
		return fail(error, EINVAL, "it has more than %d actions. Remove some.",
			    BUTTON_MAX_COMMANDS);
	if (strlen(action) >= SPEECH_SIZE)
		return fail(error, EINVAL, "an action is longer than %d bytes. Shorten it.",
			    SPEECH_SIZE - 1);

	button->command_count++;
	if (own && strcaseeq(own, "say") && *speech) {
		*command = (struct command){ COMMAND_SAY, .text = speech };
		return 0;
	}
	if (own)
		return command_from_text(copy_to_pool(loader, own, SPEECH_SIZE), PLACE_BOARD,
					 command, error);
	command->type = COMMAND_TEXT;
	command->text = copy_to_pool(loader, action + 1, SPEECH_SIZE);
	return 0;
}

/* Some programs write an action, such as "+a" or ":space", as what the button says. */
static bool is_action(const char *spoken)
{
	return spoken[0] == '+' ||
	       (spoken[0] == ':' && strspn(spoken + 1, "abcdefghijklmnopqrstuvwxyz") > 1);
}

/* Returns how many actions the button has, whether or not they are understood. */
static int add_actions(struct loader *loader, struct button *button, json_object *object,
		       const char *speech, struct error *error)
{
	json_object *list = json_member(object, "actions", json_type_array);
	const char *spoken = json_text(object, "vocalization");
	const char *single = json_text(object, "action");

	if (!single && spoken && is_action(spoken))
		single = spoken;
	if (!json_length(list) && single && *single)
		return add_action(loader, button, single, speech, error) ?: 1;

	for (size_t i = 0; i < json_length(list); i++) {
		int r = add_action(loader, button,
				   json_object_get_string(json_object_array_get_idx(list, i)) ?: "",
				   speech, error);

		if (r < 0)
			return r;
	}
	return json_length(list);
}

static const struct command *find_command(const struct button *button, enum command_type type)
{
	for (size_t i = 0; i < button->command_count; i++) {
		if (button->commands[i].type == type)
			return &button->commands[i];
	}
	return NULL;
}

static bool is_urgent(const char *text)
{
	text += strspn(text, " ¡");
	for (size_t i = 0; i < ARRAY_SIZE(urgent_phrases); i++) {
		const char *rest = text_after(text, urgent_phrases[i]);

		if (rest && !rest[strspn(rest, " .!")])
			return true;
	}
	return false;
}

/* An urgent phrase calls too, and a call says its @vocalization, if it has one, first. */
static void join_speech_and_call(struct button *button, const char *vocalization)
{
	const struct command *says = find_command(button, COMMAND_SAY);
	bool calls = find_command(button, COMMAND_ALARM);
	struct command *commands = button->commands;

	if (button->command_count == BUTTON_MAX_COMMANDS)
		return;
	if (says && !calls && (is_urgent(says->text) || is_urgent(button->cell.label))) {
		commands[button->command_count++] = (struct command){ .type = COMMAND_ALARM };
	} else if (calls && !says && vocalization) {
		memmove(commands + 1, commands, button->command_count++ * sizeof(*commands));
		commands[0] = (struct command){ COMMAND_SAY, .text = vocalization };
	}
}

static enum cell_kind kind_of(const struct button *button)
{
	if (find_command(button, COMMAND_ALARM))
		return CELL_ALARM;
	switch (button->commands[0].type) {
	case COMMAND_WORD:
		return CELL_WORD;
	case COMMAND_LETTER:
		return CELL_LIKELY_LETTER;
	case COMMAND_TEXT:
		return CELL_LETTER;
	case COMMAND_SAY:
		return CELL_PHRASE;
	default:
		return button->link ? CELL_LINK : CELL_COMMAND;
	}
}

static json_object *by_id(json_object *index, json_object *id)
{
	return obf_id(id) ? json_object_object_get(index, obf_id(id)) : NULL;
}

static int read_button(struct loader *loader, json_object *object, struct button *button,
		       struct error *error)
{
	json_object *link = json_member(object, "load_board", json_type_object);
	const char *spoken = json_text(object, "vocalization");
	const char *label =
		json_text(object, "label") ?: obf_id(json_object_object_get(object, "label"));
	const char *speech;
	char *key;
	int actions, r;

	if (spoken && (!*spoken || is_action(spoken)))
		spoken = NULL;
	button->cell.label = copy_to_pool(loader, label ?: spoken, LABEL_SIZE);
	speech = copy_to_pool(loader, spoken ?: label, SPEECH_SIZE);
	actions = add_actions(loader, button, object, speech, error);
	if (actions < 0)
		return actions;

	key = link ? board_files_linked(loader->files, link) : NULL;
	r = key ? find_or_add_board(loader, key, &button->link, error) : 0;
	if (r < 0)
		return r;
	loader->broken_links += link && !button->link;

	if (!actions && !button->link && *speech)
		button->commands[button->command_count++] =
			(struct command){ COMMAND_SAY, .text = speech };
	else if (spoken)
		button->cell.cue = copy_to_pool(loader, spoken, LABEL_SIZE);
	join_speech_and_call(button, spoken ? speech : NULL);
	button->cell.kind = kind_of(button);
	return 0;
}

/* A button that the grid repeats is parsed once, or a small file could take long to load. */
static int place_button(struct loader *loader, json_object *object, struct button *button,
			struct error *error)
{
	json_object *image = by_id(loader->images, json_object_object_get(object, "image_id"));
	const struct button *earlier = json_object_get_userdata(object);
	int r = 0;

	if (earlier)
		*button = *earlier;
	else
		r = read_button(loader, object, button, error);
	json_object_set_userdata(object, button, NULL);
	button->cell.image = image ? board_files_picture(loader->files, image, loader->pool) : NULL;
	return r;
}

static int read_row(struct loader *loader, json_object *ids, int row, struct board *board,
		    struct error *error)
{
	json_object *left = NULL;

	for (size_t column = 0; column < json_length(ids); column++) {
		json_object *object =
			by_id(loader->buttons, json_object_array_get_idx(ids, column));
		struct button *button = &board->buttons[board->button_count];
		int r;

		if (object && object == left) {
			button[-1].cell.span++;
			continue;
		}
		left = json_flag(object, "hidden") ? NULL : object;
		if (!left)
			continue;
		board->button_count++;
		r = place_button(loader, object, button, error);
		button->cell.row = row;
		button->cell.column = column;
		button->cell.span = 1;
		if (r < 0)
			return fail_at(error, r, "the button \"%.40s\" in row %d, column %zu",
				       button->cell.label, row + 1, column + 1);
	}
	return 0;
}

static json_object *index_by_id(json_object *list)
{
	json_object *index = json_object_new_object();

	for (size_t i = 0; i < json_length(list); i++) {
		json_object *item = json_object_array_get_idx(list, i);
		const char *id = obf_id(json_object_object_get(item, "id"));

		if (id)
			json_object_object_add(index, id, json_object_get(item));
	}
	return index;
}

static int read_board(struct loader *loader, json_object *root, struct board *board,
		      struct error *error)
{
	json_object *order =
		json_member(json_member(root, "grid", json_type_object), "order", json_type_array);
	_json_ json_object *buttons = index_by_id(json_object_object_get(root, "buttons"));
	_json_ json_object *images = index_by_id(json_object_object_get(root, "images"));
	size_t rows = json_length(order), columns = 0, places = 0;

	if (!order)
		return fail(error, EINVAL,
			    "it has no grid, so it is not a board. Export one as .obf or .obz.");
	for (size_t row = 0; row < rows; row++) {
		size_t length = json_length(json_object_array_get_idx(order, row));

		columns = MAX(columns, length);
		places += length;
	}
	if (rows > BOARD_MAX_ROWS || columns > BOARD_MAX_SIDE)
		return fail(error, EFBIG,
			    "it has %zu rows and %zu columns. Use at most %d rows and %d columns.",
			    rows, columns, BOARD_MAX_ROWS, BOARD_MAX_SIDE);

	*board = (struct board){
		.name = copy_to_pool(loader, json_text(root, "name"), LABEL_SIZE),
		.rows = rows,
		.columns = columns,
		.buttons = pool_keep(loader->pool, new0(struct button, places + 1)),
	};
	loader->buttons = buttons;
	loader->images = images;
	for (size_t row = 0; row < rows; row++) {
		int r = read_row(loader, json_object_array_get_idx(order, row), row, board, error);

		if (r < 0)
			return r;
	}
	return 0;
}

static int read_boards(struct loader *loader, const struct board **first, struct error *error)
{
	int r = find_or_add_board(loader, board_files_first(loader->files), first, error);

	for (size_t i = 0; r >= 0 && i < loader->count; i++) {
		_json_ json_object *root = NULL;
		char place[BOARD_PLACE_SIZE];

		r = board_files_read(loader->files, loader->boards[i].key, place, sizeof(place),
				     &root, error);
		if (r < 0)
			return r;
		r = read_board(loader, root, loader->boards[i].board, error);
		if (r < 0)
			return fail_at(error, r, "%s", place);
	}
	return r;
}

int obf_load(const char *path, struct pool *pool, const struct board **ret, struct error *error)
{
	_cleanup_(board_files_closep) struct board_files *files = NULL;
	struct loader loader = { .pool = pool };
	int r = board_files_open(path, &files, error);

	if (r < 0)
		return r;
	loader.files = files;
	r = read_boards(&loader, ret, error);
	while (loader.count)
		free(loader.boards[--loader.count].key);
	if (r < 0)
		return r;

	if (loader.foreign_actions)
		log_warning("%s: %zu actions belong to another program, and do nothing here.", path,
			    loader.foreign_actions);
	if (loader.broken_links)
		log_warning("%s: %zu buttons lead to boards that are not there, and speak instead. "
			    "Export the whole set as .obz.",
			    path, loader.broken_links);
	return 0;
}
