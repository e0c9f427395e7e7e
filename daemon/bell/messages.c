// SPDX-License-Identifier: GPL-2.0-or-later
#include "bell/messages.h"

#include <ctype.h>
#include <sys/utsname.h>

#include "base/alloc.h"
#include "base/json.h"
#include "base/text.h"
#include "build-config.h"

#define ON_IF(condition) "{{ 'ON' if " condition " else 'OFF' }}"

static const struct entity {
	const char *component, *key, *name, *device_class, *template;
	bool shows_availability; /* rather than a part of the state */
} entities[] = {
	{ "binary_sensor", "alarm", NC_("Home Assistant", "Alarm"), "problem",
	  ON_IF("value_json.alarm"), false },
	{ "binary_sensor", "call", NC_("Home Assistant", "Call for help"), NULL,
	  ON_IF("value_json.cause == 'call'"), false },
	{ "binary_sensor", "lost_input", NC_("Home Assistant", "Electrodes"), "problem",
	  ON_IF("value_json.cause == 'lost-input'"), false },
	{ "sensor", "since", NC_("Home Assistant", "Alarm since"), "timestamp",
	  "{{ value_json.since }}", false },
	{ "binary_sensor", "line", NC_("Home Assistant", "Bell"), "problem",
	  ON_IF("value_json.line_failed"), false },
	{ "binary_sensor", "connection", NC_("Home Assistant", "Connection"), "connectivity",
	  ON_IF("value == '" ONLINE "'"), true },
};

static int check_topic(const char *setting, const char *topic, struct error *error)
{
	if (strpbrk(topic, "+#") || *topic == '$' || text_ends_with(topic, "/"))
		return fail(error, EINVAL,
			    "%s cannot be \"%s\". Leave out + and #, a $ at the start and a / at "
			    "the end.",
			    setting, topic);
	return 0;
}

static void make_id(struct topics *topics)
{
	for (const char *at = topics->base; *at; at++) {
		unsigned char byte = *at;

		if (byte > 0x7f)
			TEXT_APPEND(topics->id, "%02x", byte);
		else
			TEXT_APPEND(topics->id, "%c", isalnum(byte) || byte == '-' ? byte : '_');
	}
}

int topics_make(const struct mqtt_settings *settings, struct topics *topics, struct error *error)
{
	struct utsname system = {};
	int r;

	memset(topics, 0, sizeof(*topics));
	uname(&system);
	if (*settings->topic)
		TEXT_COPY(topics->base, settings->topic);
	else
		TEXT_APPEND(topics->base, "bioinput/%s", system.nodename);
	TEXT_APPEND(topics->state, "%s/state", topics->base);
	TEXT_APPEND(topics->availability, "%s/availability", topics->base);
	TEXT_COPY(topics->discovery, settings->discovery);
	TEXT_APPEND(topics->birth, "%s/status", settings->discovery);
	make_id(topics);

	r = check_topic("Mqtt.Topic", topics->base, error);
	return r < 0 ? r : check_topic("Mqtt.Discovery", topics->discovery, error);
}

void state_message(const struct alarm *alarm, bool line_failed, char text[STATE_SIZE])
{
	_json_ json_object *state = json_object_new_object();
	char since[sizeof("1970-01-01T00:00:00Z")];
	struct tm date;
	bool dated = alarm->since && gmtime_r(&alarm->since, &date) &&
		     strftime(since, sizeof(since), "%FT%TZ", &date);

	json_set_flag(state, "alarm", *alarm->cause);
	json_set_text(state, "cause", *alarm->cause ? alarm->cause : NULL);
	json_set_text(state, "since", dated ? since : NULL);
	json_set_flag(state, "line_failed", line_failed);
	text_copy(text, STATE_SIZE, json_compact(state));
}

static void add_device(json_object *config, const struct topics *topics)
{
	json_object *device = json_add_object(config, "device");
	json_object *origin = json_add_object(config, "origin");

	json_object_array_add(json_add_array(device, "identifiers"),
			      json_object_new_string(topics->id));
	json_set_text(device, "name", topics->base);
	json_set_text(device, "model", "bioinput");
	json_set_text(device, "sw_version", VERSION);
	json_set_text(origin, "name", "bioinput-bell");
	json_set_text(origin, "sw_version", VERSION);
}

static json_object *describe(const struct entity *entity, const struct topics *topics,
			     const struct language *language)
{
	_cleanup_(freep) char *id = xasprintf("%s_%s", topics->id, entity->key);
	json_object *config = json_object_new_object();

	json_set_text(config, "name", translate(language, entity->name));
	json_set_text(config, "unique_id", id);
	if (entity->device_class)
		json_set_text(config, "device_class", entity->device_class);
	json_set_text(config, "value_template", entity->template);
	json_set_number(config, "qos", 1);
	if (entity->shows_availability) {
		json_set_text(config, "state_topic", topics->availability);
	} else {
		json_set_text(config, "state_topic", topics->state);
		json_set_text(config, "json_attributes_topic", topics->state);
		json_set_text(config, "availability_topic", topics->availability);
	}
	add_device(config, topics);
	return config;
}

void discovery_messages(const struct topics *topics, const struct language *language,
			void (*send)(void *context, const char *topic, const char *payload),
			void *context)
{
	for (size_t i = 0; *topics->discovery && i < ARRAY_SIZE(entities); i++) {
		const struct entity *entity = &entities[i];
		_json_ json_object *config = describe(entity, topics, language);
		_cleanup_(freep) char *topic =
			xasprintf("%s/%s/%s/%s/config", topics->discovery, entity->component,
				  topics->id, entity->key);

		send(context, topic, json_compact(config));
	}
}
