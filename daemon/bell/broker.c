// SPDX-License-Identifier: GPL-2.0-or-later
#include "bell/broker.h"

#include <mosquitto.h>
#include <poll.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "base/file.h"
#include "base/paths.h"
#include "base/text.h"

/* IANA's. */
#define PLAIN_PORT 1883
#define TLS_PORT 8883
/* The broker publishes the last will after one and a half of these in silence. */
#define KEEP_ALIVE_SECONDS 15
/* libmosquitto asks to be called about once a second. */
#define SERVE_MS 1000
/* New settings wait no longer than this for the old broker. */
#define WITHDRAW_SECONDS 2
#define PASSWORD_FILE "mqtt-password"
#define PASSWORD_MAX_BYTES 4096
/* The return codes of MQTT 3.1.1's CONNACK that blame the login. */
#define REFUSED_PASSWORD 4
#define REFUSED_RIGHTS 5

enum quality_of_service {
	AT_MOST_ONCE,
	AT_LEAST_ONCE,
};

struct broker {
	struct mosquitto *client;
	struct mqtt_settings settings;
	const struct language *language;
	struct topics topics;

	bool accepted, must_announce;
	int unacknowledged; /* messages */
	int refusal; /* CONNACK's return code */
	char detail[160]; /* libmosquitto's first complaint, which says what is wrong with TLS */
	char state[STATE_SIZE]; /* as last published */
};

static void on_connect(struct mosquitto *client, void *context, int refusal)
{
	struct broker *broker = context;

	broker->refusal = refusal;
	broker->accepted = broker->must_announce = !refusal;
	if (!refusal && *broker->topics.discovery)
		mosquitto_subscribe(client, NULL, broker->topics.birth, AT_MOST_ONCE);
}

static void on_message(struct mosquitto *client, void *context,
		       const struct mosquitto_message *message)
{
	struct broker *broker = context;

	/* libmosquitto ends each payload with a zero. */
	if (message->payload && streq(message->payload, ONLINE))
		broker->must_announce = true;
}

static void on_acknowledged(struct mosquitto *client, void *context, int message_id)
{
	struct broker *broker = context;

	broker->unacknowledged--;
}

static void on_log(struct mosquitto *client, void *context, int level, const char *text)
{
	struct broker *broker = context;

	if (level == MOSQ_LOG_ERR && !*broker->detail)
		TEXT_COPY(broker->detail, text);
}

/* @code is libmosquitto's. It leaves more in errno. */
static int explain(const struct broker *broker, int code, struct error *error)
{
	const char *cure = "Check Mqtt.Broker, Mqtt.Port, Mqtt.Tls and the network.";

	if (broker->refusal == REFUSED_PASSWORD || broker->refusal == REFUSED_RIGHTS)
		return fail(error, EACCES,
			    "it refuses the login. Check Mqtt.User and %s/" PASSWORD_FILE ".",
			    config_directory());
	if (broker->refusal)
		return fail(error, ECONNREFUSED, "%s See the broker's log.",
			    mosquitto_connack_string(broker->refusal));
	if (code == MOSQ_ERR_EAI)
		return fail(error, EHOSTUNREACH,
			    "its name cannot be looked up. Check Mqtt.Broker and the network.");
	if (broker->settings.tls && (code == MOSQ_ERR_TLS || *broker->detail))
		return fail(error, EPROTO,
			    "TLS failed (%s). Check Mqtt.Port and Mqtt.CaFile, that the "
			    "certificate names Mqtt.Broker, and the date.",
			    *broker->detail ? broker->detail : "no reason given");
	if (code == MOSQ_ERR_KEEPALIVE || (code == MOSQ_ERR_ERRNO && errno == EINTR))
		return fail(error, ETIMEDOUT, "it does not answer. %s", cure);
	if (code == MOSQ_ERR_ERRNO)
		return fail(error, ENOTCONN, "%s. %s", strerror(errno), cure);
	return fail(error, ENOTCONN, "the connection was lost. %s", cure);
}

/* The file is read for each connection, so a new password needs no restart. */
static int set_login(struct broker *broker, struct error *error)
{
	_cleanup_(freep) char *path = xasprintf("%s/" PASSWORD_FILE, config_directory());
	_cleanup_(freep) char *password = NULL;
	size_t size;
	int r;

	if (!*broker->settings.user)
		return 0;
	r = file_read(path, PASSWORD_MAX_BYTES, &password, &size, error);
	if (r < 0 && r != -ENOENT)
		return r;
	if (password)
		password[strcspn(password, "\r\n")] = '\0';
	if (mosquitto_username_pw_set(broker->client, broker->settings.user, password))
		return fail(error, EINVAL, "MQTT does not allow this Mqtt.User. Choose another.");
	return 0;
}

static int set_tls(struct broker *broker, struct error *error)
{
	const char *ca_file = broker->settings.ca_file;
	int code;

	if (!broker->settings.tls && *ca_file)
		return fail(
			error, EINVAL,
			"Mqtt.CaFile is set, but nothing would be encrypted. Set Mqtt.Tls=yes.");
	if (!broker->settings.tls)
		return 0;
	if (*ca_file && access(ca_file, R_OK) < 0)
		return fail_file(error, errno, "open", ca_file);
	code = *ca_file ? mosquitto_tls_set(broker->client, ca_file, NULL, NULL, NULL, NULL) :
			  mosquitto_int_option(broker->client, MOSQ_OPT_TLS_USE_OS_CERTS, true);
	return code ? explain(broker, MOSQ_ERR_TLS, error) : 0;
}

static int make_client(struct broker *broker, struct error *error)
{
	int r;

	broker->client = mosquitto_new(broker->topics.id, true, broker);
	if (!broker->client)
		return explain(broker, MOSQ_ERR_ERRNO, error);
	mosquitto_connect_callback_set(broker->client, on_connect);
	mosquitto_message_callback_set(broker->client, on_message);
	mosquitto_publish_callback_set(broker->client, on_acknowledged);
	mosquitto_log_callback_set(broker->client, on_log);
	mosquitto_int_option(broker->client, MOSQ_OPT_TCP_NODELAY, true);
	if (mosquitto_will_set(broker->client, broker->topics.availability, strlen(OFFLINE),
			       OFFLINE, AT_LEAST_ONCE, true))
		return fail(error, EINVAL, "MQTT does not allow this Mqtt.Topic. Choose another.");
	r = set_login(broker, error);
	return r < 0 ? r : set_tls(broker, error);
}

int broker_connect(const struct mqtt_settings *settings, const struct language *language,
		   struct broker **ret, struct error *error)
{
	_cleanup_(broker_freep) struct broker *broker = new0(struct broker, 1);
	int port = settings->port ?: (settings->tls ? TLS_PORT : PLAIN_PORT);
	const char *colon = strchr(settings->broker, ':');
	int r, code;

	/* An IPv6 address has two colons or more. */
	if (strpbrk(settings->broker, "/@ ") || (colon && !strchr(colon + 1, ':')))
		return fail(error, EINVAL,
			    "Mqtt.Broker is only a host name or an address. The rest goes in "
			    "Mqtt.Port, Mqtt.Tls and Mqtt.User.");
	broker->settings = *settings;
	broker->language = language;
	r = topics_make(settings, &broker->topics, error);
	if (r >= 0)
		r = make_client(broker, error);
	if (r < 0)
		return r;
	/* mosquitto_connect_async() would try only the first of a host's addresses. */
	code = mosquitto_connect(broker->client, settings->broker, port, KEEP_ALIVE_SECONDS);
	if (code)
		return explain(broker, code, error);
	*ret = TAKE_PTR(broker);
	return 0;
}

void broker_free(struct broker *broker)
{
	if (!broker)
		return;
	mosquitto_destroy(broker->client);
	free(broker);
}

/* A failure to send ends the connection, and the next one publishes everything again. */
static void retain(void *context, const char *topic, const char *payload)
{
	struct broker *broker = context;

	if (!mosquitto_publish(broker->client, NULL, topic, strlen(payload), payload, AT_LEAST_ONCE,
			       true))
		broker->unacknowledged++;
}

static void publish_news(struct broker *broker, const char *state)
{
	bool was_offline = !*broker->state || broker->must_announce;

	if (broker->must_announce)
		discovery_messages(&broker->topics, broker->language, retain, broker);
	broker->must_announce = false;
	if (!*state || (!was_offline && streq(state, broker->state)))
		return;
	TEXT_COPY(broker->state, state);
	retain(broker, broker->topics.state, state);
	/* Only now, so that an old retained state is never taken for the present one. */
	if (was_offline)
		retain(broker, broker->topics.availability, ONLINE);
}

int broker_serve(struct broker *broker, const char *state, int wake_fd, struct error *error)
{
	struct pollfd waits[] = {
		{ .fd = mosquitto_socket(broker->client), .events = POLLIN },
		{ .fd = wake_fd, .events = POLLIN },
	};
	int code;

	if (broker->accepted)
		publish_news(broker, state);
	if (mosquitto_want_write(broker->client))
		waits[0].events |= POLLOUT;
	poll(waits, ARRAY_SIZE(waits), SERVE_MS);
	code = mosquitto_loop(broker->client, 0, 1);
	if (!code && mosquitto_socket(broker->client) < 0)
		code = MOSQ_ERR_KEEPALIVE;
	return code ? explain(broker, code, error) : broker->accepted;
}

static void erase(void *broker, const char *topic, const char *unused)
{
	retain(broker, topic, "");
}

void broker_withdraw(struct broker *broker, const struct mqtt_settings *next)
{
	double limit = clock_seconds() + WITHDRAW_SECONDS;
	bool moves = !*next->broker || !streq(next->topic, broker->settings.topic);

	if (!broker->accepted)
		return;
	if (moves || !streq(next->discovery, broker->settings.discovery))
		discovery_messages(&broker->topics, broker->language, erase, broker);
	if (moves)
		erase(broker, broker->topics.state, NULL);
	/* A broker drops what it has not read when the next connection takes this one's name. */
	while (broker->unacknowledged > 0 && clock_seconds() < limit) {
		if (mosquitto_loop(broker->client, SERVE_MS, 1))
			break;
	}
}
