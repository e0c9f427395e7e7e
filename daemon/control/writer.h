/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Types into the application, and keeps the same text as a message to speak, save and predict.
 *
 * A message ends when it is spoken or saved, and can be said again until the next one begins. One
 * that went to the application is dropped when the caret leaves it, as with Enter or a click.
 */

#include "control/bookmark.h"
#include "control/held-keys.h"
#include "control/view.h"
#include "control/words/predictor.h"

struct writer {
	struct held_keys *held_keys;
	struct predictor *predictor;
	const struct typing_settings *settings;
	bool sending; /* to the application */

	char message[MESSAGE_SIZE];
	size_t length;
	/* The text before this may not be in front of the application's caret. */
	size_t fence;
	bool finished; /* spoken or saved: the next text starts a new message */
	bool soft_space; /* a prediction added the last space, and punctuation takes it back */
	bool sent; /* some of it went to the application */
	/* The phrase just said, or empty. It stands in front of a message that is half written. */
	char phrase[PHRASE_SIZE];

	/* A password goes to the application and is only counted here. */
	bool hidden;
	size_t hidden_length;

	unsigned int armed, locked; /* modifiers */
};

void writer_type(struct writer *writer, const char *text);
void writer_key(struct writer *writer, struct chord key);
void writer_delete_word(struct writer *writer);

/* Once arms a modifier, twice locks it, and a third time lets it go. */
void writer_cycle_modifier(struct writer *writer, unsigned int modifier);
/* The modifiers for the next key or click. It uses up those that are only armed. */
unsigned int writer_take_modifiers(struct writer *writer);

void writer_suggest(struct writer *writer, size_t words, size_t letters,
		    struct suggestions *suggestions);
/* Replaces the word being typed, and adds a space. */
void writer_complete(struct writer *writer, const char *word);

/* Adds to the message alone. */
void writer_add_words(struct writer *writer, const char *text);
/* A phrase is a whole message by itself. */
void writer_set_phrase(struct writer *writer, const char *text);
/* Takes the phrase away, if a half-written message is behind it. */
void writer_resume(struct writer *writer);
/* The caret has moved, so what is typed next is a new word. */
void writer_break(struct writer *writer);
/* The phrase or the message, to speak or save, or NULL if there is none. */
const char *writer_finish(struct writer *writer);
/* Empties what is on show: the phrase, or else the message. */
void writer_clear(struct writer *writer);
void writer_set_hidden(struct writer *writer, bool hidden);

void writer_show(const struct writer *writer, struct view *view);

void writer_bookmark(const struct writer *writer, struct writer_bookmark *bookmark);
void writer_restore(struct writer *writer, const struct writer_bookmark *bookmark);
