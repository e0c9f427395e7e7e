// SPDX-License-Identifier: GPL-2.0-or-later
#include "control/writer.h"

#include <xkbcommon/xkbcommon.h>

#include "base/text.h"
#include "control/emit.h"

#define BULLET "•"

static bool is_continuation(char byte)
{
	return (byte & 0xc0) == 0x80;
}

static size_t character_before(const struct writer *writer, size_t end)
{
	while (end > 0 && is_continuation(writer->message[--end]))
		;
	return end;
}

static bool letter_before(const struct writer *writer, size_t end)
{
	const char *last = writer->message + character_before(writer, end);

	return end > writer->fence && is_letter(utf8_next(&last));
}

static size_t word_start(const struct writer *writer)
{
	size_t start = writer->length;

	while (letter_before(writer, start))
		start = character_before(writer, start);
	/* A quotation mark is not part of the word. */
	return start + strspn(writer->message + start, "'");
}

static void cut_message(struct writer *writer, size_t length)
{
	writer->length = length;
	writer->message[length] = '\0';
	writer->fence = MIN(writer->fence, length);
	writer->soft_space = writer->finished = false;
	writer->sent = writer->sent && length;
	*writer->phrase = '\0';
}

void writer_clear(struct writer *writer)
{
	if (*writer->phrase)
		*writer->phrase = '\0';
	else
		cut_message(writer, 0);
}

static void learn_last_word(struct writer *writer)
{
	if (writer->settings->learn && !writer->finished && letter_before(writer, writer->length))
		predictor_learn(writer->predictor, writer->message + writer->fence);
}

static void drop_older_half(struct writer *writer)
{
	size_t dropped = character_before(writer, MESSAGE_SIZE / 2);

	writer->length -= dropped;
	writer->fence -= MIN(writer->fence, dropped);
	memmove(writer->message, writer->message + dropped, writer->length + 1);
}

static void append(struct writer *writer, int32_t character)
{
	if (writer->finished)
		cut_message(writer, 0);
	if (writer->length + UTF8_MAX >= MESSAGE_SIZE)
		drop_older_half(writer);
	cut_message(writer,
		    writer->length + utf8_encode(character, writer->message + writer->length));
}

/* Keeps track of one character that was typed. */
static void record(struct writer *writer, int32_t character)
{
	if (writer->hidden) {
		writer->hidden_length++;
		return;
	}
	if (!is_letter(character))
		learn_last_word(writer);
	append(writer, character);
	writer->sent = writer->sent || writer->sending;
}

static void send_key(struct writer *writer, struct chord key)
{
	if (writer->sending)
		held_keys_tap(writer->held_keys, key);
}

static void backspace(struct writer *writer)
{
	send_key(writer, (struct chord){ .code = XKB_KEY_BackSpace });
	if (!writer->hidden)
		cut_message(writer, character_before(writer, writer->length));
	else if (writer->hidden_length)
		writer->hidden_length--;
}

static void erase_to(struct writer *writer, size_t length)
{
	while (writer->length > length)
		backspace(writer);
}

static void put(struct writer *writer, int32_t character)
{
	char text[UTF8_MAX + 1] = "";

	utf8_encode(character, text);
	if (writer->sending)
		EMIT(writer->held_keys->sink, ACTION_TEXT, .text = text);
	record(writer, character);
}

unsigned int writer_take_modifiers(struct writer *writer)
{
	unsigned int modifiers = writer->armed | writer->locked;

	writer->armed = 0;
	return modifiers;
}

void writer_cycle_modifier(struct writer *writer, unsigned int modifier)
{
	if (writer->locked & modifier) {
		writer->locked &= ~modifier;
		return;
	}
	writer->locked |= writer->armed & modifier;
	writer->armed ^= modifier;
}

static void type_character(struct writer *writer, int32_t character)
{
	if ((writer->armed | writer->locked) & ~MODIFIER_SHIFT) {
		writer_key(writer, (struct chord){ .code = xkb_utf32_to_keysym(character) });
	} else if (writer->soft_space && character < 0x80 && strchr(".,?!:;", character)) {
		backspace(writer);
		/* Its word was learned when the space was added. */
		writer->fence = writer->length;
		put(writer, character);
		put(writer, ' ');
		writer->soft_space = true;
	} else {
		put(writer, writer_take_modifiers(writer) ? letter_upper(character) : character);
	}
}

void writer_type(struct writer *writer, const char *text)
{
	for (int32_t character; (character = utf8_next(&text));) {
		if (character > 0)
			type_character(writer, character);
	}
}

static void separate(struct writer *writer)
{
	if (writer->length && !writer->finished && writer->message[writer->length - 1] != ' ')
		append(writer, ' ');
	writer->fence = writer->length;
	writer->soft_space = false;
}

void writer_break(struct writer *writer)
{
	learn_last_word(writer);
	if (writer->sent && !writer->finished)
		cut_message(writer, 0);
	separate(writer);
	writer->hidden_length = 0;
}

void writer_key(struct writer *writer, struct chord key)
{
	bool plain;

	key.modifiers |= writer_take_modifiers(writer);
	plain = !(key.modifiers & ~MODIFIER_SHIFT);
	if (plain && key.code == XKB_KEY_BackSpace) {
		backspace(writer);
		return;
	}
	send_key(writer, key);
	if (plain && key.code == XKB_KEY_space)
		record(writer, ' ');
	else if (key.code != XKB_KEY_Caps_Lock)
		writer_break(writer);
}

void writer_delete_word(struct writer *writer)
{
	size_t start = writer->length;

	if (writer->hidden) {
		while (writer->hidden_length)
			backspace(writer);
		return;
	}
	while (start > writer->fence && writer->message[start - 1] == ' ')
		start--;
	while (start > writer->fence && writer->message[start - 1] != ' ')
		start--;
	if (start < writer->length) {
		erase_to(writer, start);
		return;
	}
	/* The word was not typed here, and only the application knows where it starts. */
	send_key(writer, (struct chord){ .code = XKB_KEY_BackSpace, .modifiers = MODIFIER_CTRL });
}

void writer_suggest(struct writer *writer, size_t words, size_t letters,
		    struct suggestions *suggestions)
{
	const char *text = writer->finished ? "" : writer->message + writer->fence;
	unsigned int modifiers = writer->armed | writer->locked;

	if (writer->hidden || (modifiers & ~MODIFIER_SHIFT))
		words = letters = 0;
	predictor_suggest(writer->predictor, text, words, letters, suggestions);
	for (size_t i = 0; modifiers && i < suggestions->word_count; i++)
		word_capitalise(suggestions->words[i]);
}

void writer_complete(struct writer *writer, const char *word)
{
	size_t start, same = 0;

	if (writer->finished)
		cut_message(writer, 0);
	start = word_start(writer);
	while (word[same] && word[same] == writer->message[start + same])
		same++;
	while (is_continuation(word[same]))
		same--;
	erase_to(writer, start + same);

	/* The word is capitalised already. */
	writer->armed = 0;
	writer_type(writer, word + same);
	put(writer, ' ');
	writer->soft_space = true;
}

void writer_add_words(struct writer *writer, const char *text)
{
	writer_break(writer);
	for (int32_t character; (character = utf8_next(&text)) > 0;)
		append(writer, character);
	separate(writer);
}

void writer_set_phrase(struct writer *writer, const char *text)
{
	if (writer->finished)
		cut_message(writer, 0);
	TEXT_COPY(writer->phrase, text);
}

void writer_resume(struct writer *writer)
{
	if (writer->length)
		*writer->phrase = '\0';
}

const char *writer_finish(struct writer *writer)
{
	if (writer->hidden)
		return NULL;
	if (*writer->phrase)
		return writer->phrase;
	if (!writer->length)
		return NULL;
	learn_last_word(writer);
	writer->finished = true;
	return writer->message;
}

void writer_set_hidden(struct writer *writer, bool hidden)
{
	const char *space = strrchr(writer->message, ' ');

	/* What was typed since the last space may be the start of the password. */
	if (hidden && !writer->finished)
		cut_message(writer, space ? space + 1 - writer->message : 0);
	separate(writer);
	writer->hidden = hidden;
	writer->hidden_length = 0;
}

void writer_show(const struct writer *writer, struct view *view)
{
	const char *text = *writer->phrase ? writer->phrase : writer->message;
	size_t length = strlen(text);
	const char *tail = text + length - MIN(length, VIEW_TEXT_SIZE - 1);
	size_t bullets = MIN(writer->hidden_length, (VIEW_TEXT_SIZE - 1) / strlen(BULLET));

	view->text.shown = true;
	view->text.hidden = writer->hidden;
	modifiers_describe(writer->armed | writer->locked, view->text.modifiers,
			   sizeof(view->text.modifiers));
	while (is_continuation(*tail))
		tail++;
	TEXT_COPY(view->text.typed, writer->hidden ? "" : tail);
	while (bullets--)
		TEXT_APPEND(view->text.typed, BULLET);
}

void writer_bookmark(const struct writer *writer, struct writer_bookmark *bookmark)
{
	/* Not the whole buffers: what was erased is still in them, past the terminator. */
	TEXT_COPY(bookmark->message, writer->message);
	TEXT_COPY(bookmark->phrase, writer->phrase);
	bookmark->fence = writer->fence;
	bookmark->hidden_length = MIN(writer->hidden_length, MESSAGE_SIZE);
	bookmark->finished = writer->finished;
	bookmark->soft_space = writer->soft_space;
	bookmark->sent = writer->sent;
	bookmark->hidden = writer->hidden;
}

/* A daemon may have been killed in the middle of writing @from. */
static void restore_text(char *to, const char *from, size_t size)
{
	memcpy(to, from, size - 1);
	to[size - 1] = '\0';
	if (!utf8_is_valid(to))
		text_make_printable(to);
}

void writer_restore(struct writer *writer, const struct writer_bookmark *bookmark)
{
	restore_text(writer->message, bookmark->message, sizeof(writer->message));
	restore_text(writer->phrase, bookmark->phrase, sizeof(writer->phrase));
	writer->length = strlen(writer->message);
	writer->fence = MIN(bookmark->fence, writer->length);
	writer->finished = bookmark->finished;
	writer->soft_space = bookmark->soft_space;
	writer->sent = bookmark->sent;
	writer->hidden = bookmark->hidden;
	writer->hidden_length = writer->hidden ? MIN(bookmark->hidden_length, MESSAGE_SIZE) : 0;
}
