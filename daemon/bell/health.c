// SPDX-License-Identifier: GPL-2.0-or-later
#include "bell/health.h"

#include <stdarg.h>
#include <systemd/sd-daemon.h>

#include "base/log.h"
#include "base/text.h"
#include "client/client.h"

#define SYSTEMD "org.freedesktop.systemd1"
#define UNIT_PATH "/org/freedesktop/systemd1/unit/bioinput_2dbell_2eservice"
/* A unit's status is one line. */
#define SEPARATOR " | "
#define UNUSED "Not in use. Set Bell.Line or Mqtt.Broker."

void health_set(struct health *health, enum health_part part, int result, const char *format, ...)
{
	struct health_entry entry = { .result = result };
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(entry.text, sizeof(entry.text), format, arguments);
	va_end(arguments);
	if (streq(entry.text, health->of[part].text))
		return;
	log_message(result < 0 && result != -EINPROGRESS ? LOG_ERR : LOG_INFO, "%s", entry.text);
	health->of[part] = entry;
	health->told = false;
}

void health_clear(struct health *health, enum health_part part)
{
	if (*health->of[part].text)
		health->told = false;
	health->of[part] = (struct health_entry){};
}

void health_tell_systemd(struct health *health)
{
	char text[sizeof(health->of)] = "";
	int result = 0;

	if (health->told)
		return;
	for (const struct health_entry *entry = health->of; entry < health->of + HEALTH_PARTS;
	     entry++) {
		if (*entry->text)
			TEXT_APPEND(text, "%s%s", *text ? SEPARATOR : "", entry->text);
		result = result ?: entry->result;
	}
	health->told =
		sd_notifyf(false, "STATUS=%s\nERRNO=%d", *text ? text : UNUSED, -result) >= 0;
}

static void print_parts(const char *text)
{
	for (const char *end; (end = strstr(text, SEPARATOR)); text = end + strlen(SEPARATOR))
		printf("%.*s\n", (int)(end - text), text);
	puts(text);
}

int health_check(struct error *error)
{
	_cleanup_(freep) char *state = NULL, *text = NULL;
	_bus_ sd_bus *bus = NULL;
	int32_t code = 0;
	int r = client_connect(&bus, error);

	if (r < 0)
		return r;
	r = sd_bus_get_property_string(bus, SYSTEMD, UNIT_PATH, SYSTEMD ".Unit", "ActiveState",
				       NULL, &state);
	if (r >= 0)
		r = sd_bus_get_property_string(bus, SYSTEMD, UNIT_PATH, SYSTEMD ".Service",
					       "StatusText", NULL, &text);
	if (r >= 0)
		r = sd_bus_get_property_trivial(bus, SYSTEMD, UNIT_PATH, SYSTEMD ".Service",
						"StatusErrno", NULL, 'i', &code);
	if (r < 0)
		return fail(error, -r, "cannot ask systemd about the service: %s.", strerror(-r));
	if (!streq(state, "active") && !streq(state, "reloading"))
		return fail(error, ESRCH,
			    "the service is not running. Run \"sudo systemctl enable --now "
			    "bioinput-bell\", and see \"journalctl -u bioinput-bell\".");
	print_parts(text);
	return code == 0 && !streq(text, UNUSED);
}
