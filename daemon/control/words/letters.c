// SPDX-License-Identifier: GPL-2.0-or-later
#include "control/words/letters.h"

#include "base/text.h"

#define LATIN_FIRST 0xc0
#define LATIN_LAST 0x24f
#define CASE_OFFSET 0x20

bool is_letter(int32_t character)
{
	if (character < LATIN_FIRST)
		return character == '\'' ||
		       (letter_lower(character) >= 'a' && letter_lower(character) <= 'z');
	return character <= LATIN_LAST && character != u'×' && character != u'÷';
}

static bool is_upper(int32_t character)
{
	return (character >= 'A' && character <= 'Z') ||
	       (character >= u'À' && character <= u'Þ' && character != u'×');
}

int32_t letter_lower(int32_t character)
{
	return is_upper(character) ? character + CASE_OFFSET : character;
}

int32_t letter_upper(int32_t character)
{
	return is_upper(character - CASE_OFFSET) ? character - CASE_OFFSET : character;
}

void word_capitalise(char *word)
{
	const char *rest = word;
	int32_t first = utf8_next(&rest);

	if (first > 0)
		utf8_encode(letter_upper(first), word);
}

static inline int32_t next_lower(const char **text)
{
	unsigned char byte = **text;

	/* Most of the time taken to sort a dictionary is spent here. */
	if (byte >= 'a' && byte <= 'z')
		return *(*text)++;
	return letter_lower(utf8_next(text));
}

static inline int32_t without_accent(int32_t lower)
{
	static const char plain[] = "aaaaaaaceeeeiiiidnooooo/ouuuuyty";

	return lower >= u'à' && lower <= u'ÿ' ? plain[lower - u'à'] : lower;
}

int word_compare_prefix(const char *word, const char *prefix)
{
	int order = 0;

	while (order == 0 && *prefix)
		order = without_accent(next_lower(&word)) - without_accent(next_lower(&prefix));
	return order;
}

int word_compare(const char *a, const char *b)
{
	int tie = 0;

	for (;;) {
		int32_t x = next_lower(&a), y = next_lower(&b);

		if (without_accent(x) != without_accent(y))
			return without_accent(x) - without_accent(y);
		if (x == 0)
			return tie;
		tie = tie ?: x - y;
	}
}

bool word_next(const char **text, char word[WORD_SIZE], bool *new_sentence)
{
	const char *start, *next = *text;
	int32_t character;
	size_t length;

	do {
		start = next;
		character = utf8_next(&next);
		if (character == '.' || character == '?' || character == '!' || character == '\n')
			*new_sentence = true;
	} while (character && (!is_letter(character) || character == '\''));

	*text = start;
	for (; is_letter(character); character = utf8_next(&next))
		*text = next;
	length = *text - start < WORD_SIZE ? *text - start : 0;
	memcpy(word, start, length);
	word[length] = '\0';
	return *text > start;
}
