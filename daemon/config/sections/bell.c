// SPDX-License-Identifier: GPL-2.0-or-later
#include "config/settings.h"

#define SECTION struct bell_settings
static const struct setting bell[] = {
	TEXT("Line", line, "",
	     "The GPIO line that holds the relay while all is well: its name, such as `GPIO22`, "
	     "or a chip and an offset, such as `gpiochip0:22`. Empty drives none."),
	FLAG("ActiveLow", active_low, "no", "A low level energises the relay."),
	NUMBER("Repeat", repeat, "0", 0, 600, "s",
	       "Call again this often while the alarm lasts, for a wireless bell. 0 is one "
	       "unbroken call."),
	NUMBER("Pulse", pulse, "1", 0.1, 10, "s", "The length of each repeated call."),
	/* The default is the time that the daemon's watchdog allows for loading a large board. */
	NUMBER("DeadAfter", dead_after, "30", 3, 600, "s",
	       "The line and MQTT call when the daemon has not answered for this long."),
	{},
};
#undef SECTION

#define SECTION struct mqtt_settings
static const struct setting mqtt[] = {
	TEXT("Broker", broker, "", "The broker's host name or address. Empty contacts none."),
	INTEGER("Port", port, "0", 0, 65535, NULL, "0 is 1883, or 8883 with TLS."),
	TEXT("User", user, "",
	     "The name to log in with. Its password is the file `/etc/bioinput/mqtt-password`."),
	FLAG("Tls", tls, "no", "Encrypt the connection, and check the broker's certificate."),
	TEXT("CaFile", ca_file, "",
	     "With TLS, a PEM file of the authorities to trust. Empty trusts the system's."),
	TEXT("Topic", topic, "",
	     "What the topics begin with; each appliance needs its own. Empty is `bioinput/` and "
	     "the host name."),
	TEXT("Discovery", discovery, "homeassistant",
	     "Home Assistant's discovery prefix. Empty announces nothing."),
	{},
};

const struct section bell_sections[] = {
	{ "Bell", SECTION_AT(bell), bell, "A nurse-call relay or wireless bell." },
	{ "Mqtt", SECTION_AT(mqtt), mqtt, "The alarm over MQTT, as for Home Assistant." },
	{},
};
