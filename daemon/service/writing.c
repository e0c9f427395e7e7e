// SPDX-License-Identifier: GPL-2.0-or-later
#include "service/writing.h"

#include <time.h>

#include "base/alloc.h"
#include "base/text.h"
#include "content/learned-words.h"

#define SAVED_TEXT_FILE "saved-text.txt"
/* Saving after every word would wear a memory card out. */
#define WORDS_SECONDS 30

struct writing {
	struct pipeline *pipeline;
	struct storage *storage;
	double words_due;
	char new_text[16384]; /* since the last tick */
};

static void save_words(struct writing *writing)
{
	char *text = pipeline_take_learned_words(writing->pipeline);

	if (text)
		storage_save(writing->storage, LEARNED_WORDS_FILE, text, false,
			     (struct completion){});
}

void writing_forget_words(struct writing *writing, struct completion completion)
{
	pipeline_forget_words(writing->pipeline);
	/* A mode with no keyboard has loaded no words, but there may be some on disk. */
	storage_save(writing->storage, LEARNED_WORDS_FILE,
		     pipeline_take_learned_words(writing->pipeline) ?: xstrdup(""), false,
		     completion);
}

void writing_add_text(struct writing *writing, const char *text)
{
	TEXT_APPEND(writing->new_text, "%s\n", text);
}

static void save_new_text(struct writing *writing)
{
	struct tm local;
	char date[32];
	time_t now;

	if (!*writing->new_text)
		return;
	now = time(NULL);
	strftime(date, sizeof(date), "%F %R", localtime_r(&now, &local));
	storage_append(writing->storage, SAVED_TEXT_FILE,
		       xasprintf("%s\n%s\n", date, writing->new_text));
	*writing->new_text = '\0';
}

void writing_save(struct writing *writing)
{
	save_new_text(writing);
	save_words(writing);
}

void writing_tick(struct writing *writing, double now)
{
	save_new_text(writing);
	if (now >= writing->words_due) {
		writing->words_due = now + WORDS_SECONDS;
		save_words(writing);
	}
}

struct writing *writing_new(struct pipeline *pipeline, struct storage *storage)
{
	struct writing *writing = new0(struct writing, 1);

	writing->pipeline = pipeline;
	writing->storage = storage;
	return writing;
}

void writing_free(struct writing *writing)
{
	free(writing);
}
