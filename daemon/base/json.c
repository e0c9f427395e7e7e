// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/json.h"

#include <iconv.h>
#include <math.h>

#include "base/alloc.h"
#include "base/file.h"
#include "base/text.h"

DEFINE_CLEANUP(json_tokener *, json_tokener_free)

static char *from_utf16(const char *text, size_t size)
{
	iconv_t converter = iconv_open("UTF-8", "UTF-16");
	size_t room = size * 3 / 2;
	char *converted = new0(char, room + 1);
	char *in = (char *)text, *out = converted;

	/* What does not convert is left out, and the parser then reports the early end. */
	if (converter != (iconv_t)-1) {
		iconv(converter, &in, &size, &out, &room);
		iconv_close(converter);
	}
	return converted;
}

static size_t count_byte(const char *text, size_t size, char wanted)
{
	size_t count = 0;

	for (const char *at = text; (at = memchr(at, wanted, text + size - at)); at++)
		count++;
	return count;
}

size_t json_count_values(const char *text, size_t size)
{
	return count_byte(text, size, ',') + count_byte(text, size, '[') +
	       count_byte(text, size, '{');
}

int json_parse(const char *name, const char *text, size_t size, json_object **ret,
	       struct error *error)
{
	_cleanup_(json_tokener_freep) json_tokener *parser = json_tokener_new_ex(JSON_MAX_DEPTH);
	_cleanup_(freep) char *converted = NULL;
	enum json_tokener_error cause;

	if (size >= 2 && (memcmp(text, "\xff\xfe", 2) == 0 || memcmp(text, "\xfe\xff", 2) == 0)) {
		text = converted = from_utf16(text, size);
		size = strlen(text);
	} else if (size >= 3 && memcmp(text, "\ufeff", 3) == 0) {
		text += 3;
		size -= 3;
	}
	if (size > JSON_MAX_BYTES)
		return fail(error, EFBIG,
			    "%s: larger than %d MiB as UTF-8. Split it into smaller files.", name,
			    JSON_MAX_BYTES >> 20);
	if (json_count_values(text, size) > JSON_MAX_VALUES ||
	    count_byte(text, size, '{') > JSON_MAX_OBJECTS)
		return fail(error, EFBIG,
			    "%s: more than %d values or %d objects. Split it into smaller files.",
			    name, JSON_MAX_VALUES, JSON_MAX_OBJECTS);

	json_tokener_set_flags(parser, JSON_TOKENER_VALIDATE_UTF8);
	*ret = json_tokener_parse_ex(parser, text, size);
	if (*ret)
		return 0;

	cause = json_tokener_get_error(parser);
	return fail(error, EINVAL, "%s:%zu: not valid JSON: %s. Save or export it again, as UTF-8.",
		    name, 1 + count_byte(text, MIN(size, json_tokener_get_parse_end(parser)), '\n'),
		    cause <= json_tokener_continue ? "it ends too soon" :
						     json_tokener_error_desc(cause));
}

int json_load(const char *path, size_t max_bytes, json_object **ret, struct error *error)
{
	_cleanup_(freep) char *text = NULL;
	size_t size;
	int r = file_read(path, max_bytes, &text, &size, error);

	return r < 0 ? r : json_parse(path, text, size, ret, error);
}

json_object *json_member(json_object *object, const char *key, json_type type)
{
	json_object *member = json_object_object_get(object, key);

	return json_object_is_type(member, type) ? member : NULL;
}

const char *json_text(json_object *object, const char *key)
{
	return json_object_get_string(json_member(object, key, json_type_string));
}

double json_number(json_object *object, const char *key, double fallback)
{
	json_object *member = json_member(object, key, json_type_double) ?:
				      json_member(object, key, json_type_int);

	return member ? json_object_get_double(member) : fallback;
}

bool json_flag(json_object *object, const char *key)
{
	return json_object_get_boolean(json_member(object, key, json_type_boolean));
}

size_t json_length(json_object *array)
{
	return json_object_is_type(array, json_type_array) ? json_object_array_length(array) : 0;
}

json_object *json_new_number(double number, int digits)
{
	char text[32];

	if (!isfinite(number))
		return NULL;
	snprintf(text, sizeof(text), "%.*g", digits, number);
	return json_object_new_double_s(number, text);
}

void json_set_text(json_object *object, const char *key, const char *text)
{
	json_object_object_add(object, key, text ? json_object_new_string(text) : NULL);
}

void json_set_number(json_object *object, const char *key, double number)
{
	json_object_object_add(object, key, json_new_number(number, 12));
}

void json_set_flag(json_object *object, const char *key, bool flag)
{
	json_object_object_add(object, key, json_object_new_boolean(flag));
}

static json_object *add(json_object *parent, const char *key, json_object *child)
{
	if (key)
		json_object_object_add(parent, key, child);
	else
		json_object_array_add(parent, child);
	return child;
}

json_object *json_add_object(json_object *parent, const char *key)
{
	return add(parent, key, json_object_new_object());
}

json_object *json_add_array(json_object *parent, const char *key)
{
	return add(parent, key, json_object_new_array());
}

const char *json_compact(json_object *object)
{
	return json_object_to_json_string_ext(object, JSON_C_TO_STRING_NOSLASHESCAPE);
}

const char *json_pretty(json_object *object)
{
	return json_object_to_json_string_ext(object, JSON_C_TO_STRING_NOSLASHESCAPE |
							      JSON_C_TO_STRING_PRETTY |
							      JSON_C_TO_STRING_SPACED);
}
