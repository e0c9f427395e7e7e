/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* json-c, with limits and errors that name the place. */

#include <json-c/json.h>

#include "base/error.h"

#define JSON_MAX_BYTES (8 << 20) /* as UTF-8 */
#define JSON_MAX_DEPTH 16
/* json-c spends about a kilobyte on an empty object, so size alone bounds memory badly. */
#define JSON_MAX_OBJECTS 10000
#define JSON_MAX_VALUES 50000

DEFINE_CLEANUP(json_object *, json_object_put)
#define _json_ _cleanup_(json_object_putp)

/* Accepts UTF-8 and UTF-16. @name is for messages. The caller puts the result. */
int json_parse(const char *name, const char *text, size_t size, json_object **ret,
	       struct error *error);
int json_load(const char *path, size_t max_bytes, json_object **ret, struct error *error);
/* No fewer than @text holds, found without parsing it. */
size_t json_count_values(const char *text, size_t size);

/* Members of an object, which may be NULL. One that is absent or of another type gives NULL. */
json_object *json_member(json_object *object, const char *key, json_type type);
const char *json_text(json_object *object, const char *key);
double json_number(json_object *object, const char *key, double fallback);
bool json_flag(json_object *object, const char *key);
/* 0 for anything but an array. */
size_t json_length(json_object *array);

/* Rounds to @digits significant digits; what is not finite becomes null. */
json_object *json_new_number(double number, int digits);
void json_set_text(json_object *object, const char *key, const char *text);
void json_set_number(json_object *object, const char *key, double number);
void json_set_flag(json_object *object, const char *key, bool flag);
/* These add an empty container and return it. With no @key, @parent is an array. */
json_object *json_add_object(json_object *parent, const char *key);
json_object *json_add_array(json_object *parent, const char *key);

/* The text belongs to @object. */
const char *json_compact(json_object *object);
const char *json_pretty(json_object *object);
