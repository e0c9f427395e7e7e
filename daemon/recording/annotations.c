// SPDX-License-Identifier: GPL-2.0-or-later
#include "recording/annotations.h"

#include "base/alloc.h"
#include "base/text.h"

/* MNE leaves spans that start with "BAD" out of its analyses. */
static const char *const prefixes[] = {
	[ANNOTATION_MARK] = "",
	[ANNOTATION_DETECTION] = "detected: ",
	[ANNOTATION_LEAD_OFF] = "lead off: ",
	[ANNOTATION_LEAD_ON] = "lead on: ",
	[ANNOTATION_GAP] = "BAD_gap",
};

const char *annotation_prefix(enum annotation_kind kind)
{
	return prefixes[kind];
}

const char *annotation_subject(const struct annotation *annotation)
{
	return annotation->text + strlen(prefixes[annotation->kind]);
}

void copy_file_text(char *to, size_t size, const char *from)
{
	size_t length = 0;

	if (utf8_is_valid(from)) {
		text_copy(to, size, from);
	} else {
		for (; *from && length + 2 < size; from++)
			length += utf8_encode((unsigned char)*from, to + length);
		to[length] = '\0';
	}
	text_make_printable(to);
}

int annotations_add(struct annotations *list, double start, double duration, const char *text,
		    struct error *error)
{
	enum annotation_kind kind = ARRAY_SIZE(prefixes) - 1;
	size_t size = strlen(text) * (utf8_is_valid(text) ? 1 : 2) + 2;
	char *copy;

	list->text_bytes += size;
	if (list->count == MAX_ANNOTATIONS || list->text_bytes > MAX_ANNOTATION_BYTES)
		return fail(error, EFBIG,
			    "more than %d annotations, or %d MiB of them. Split the recording.",
			    MAX_ANNOTATIONS, MAX_ANNOTATION_BYTES >> 20);

	while (!text_after(text, prefixes[kind]))
		kind--;
	copy = xcalloc(1, size);
	copy_file_text(copy, size, text);
	GROW(list->items, list->count);
	list->items[list->count++] = (struct annotation){ start, duration, copy, kind };
	return 0;
}

static int by_start(const void *left, const void *right)
{
	const struct annotation *a = left, *b = right;

	if (a->start != b->start)
		return a->start < b->start ? -1 : 1;
	return strcmp(a->text, b->text);
}

void annotations_sort(struct annotations *list)
{
	if (list->count)
		qsort(list->items, list->count, sizeof(*list->items), by_start);
}

void annotations_clear(struct annotations *list)
{
	for (size_t i = 0; i < list->count; i++)
		free((char *)list->items[i].text);
	free(list->items);
	*list = (struct annotations){ 0 };
}

int annotations_follow(struct annotations *list, struct label_follower *follower, const char *label,
		       double now, struct error *error)
{
	int r = 0;

	if (streq(label, follower->label))
		return 0;
	if (follower->label[0])
		r = annotations_add(list, follower->since, now - follower->since, follower->label,
				    error);
	snprintf(follower->label, sizeof(follower->label), "%s", label);
	follower->since = now;
	return r;
}
