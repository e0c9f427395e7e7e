/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* A list of annotations that owns their texts. */

#include "recording/recording.h"

#define MAX_ANNOTATIONS 250000
#define MAX_ANNOTATION_BYTES (16 << 20)

struct annotations {
	size_t count, text_bytes;
	struct annotation *items;
};

int annotations_add(struct annotations *list, double start, double duration, const char *text,
		    struct error *error);
void annotations_sort(struct annotations *list);
void annotations_clear(struct annotations *list);

/* Copies a name or label from a file, printably. What is not UTF-8 is taken as Latin-1. */
void copy_file_text(char *to, size_t size, const char *from);

/* How the recorder starts the text of each kind. */
const char *annotation_prefix(enum annotation_kind kind);
/* The control or channel that an annotation names, or a mark's whole text. */
const char *annotation_subject(const struct annotation *annotation);

/* Follows a channel of labels, and makes an annotation of each run of one that is not empty. */
struct label_follower {
	char label[128];
	double since;
};

int annotations_follow(struct annotations *list, struct label_follower *follower, const char *label,
		       double now, struct error *error);
