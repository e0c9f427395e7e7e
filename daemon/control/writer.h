/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Types into the application, and keeps the same text as a message to speak, save and predict. */

#include "control/held-keys.h"
#include "control/view.h"
#include "control/words/predictor.h"

#define MESSAGE_SIZE 1024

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
void writer_add_phrase(struct writer *writer, const char *text);
/* The caret has moved, so what is typed next is a new word. */
void writer_break(struct writer *writer);
/* The message, to speak or save, or NULL if there is none. */
const char *writer_finish(struct writer *writer);
void writer_clear(struct writer *writer);
void writer_set_hidden(struct writer *writer, bool hidden);

void writer_show(const struct writer *writer, struct view *view);
