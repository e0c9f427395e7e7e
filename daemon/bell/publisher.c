// SPDX-License-Identifier: GPL-2.0-or-later
#include "bell/publisher.h"

#include <mosquitto.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <sys/eventfd.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "base/text.h"
#include "bell/broker.h"

/* Soon enough for an alarm, and seldom enough for the broker's log. */
#define RETRY_SECONDS 3
/* For each address. The kernel would wait two minutes, and try ever more seldom. */
#define CONNECT_SECONDS 10
#define INTERRUPT_SIGNAL SIGUSR1

struct orders {
	unsigned int generation; /* counts changes of the next two */
	struct mqtt_settings settings;
	const struct language *language;
	char state[STATE_SIZE];
};

struct publisher {
	pthread_t thread;
	int wake_fd;

	pthread_mutex_t lock; /* guards the rest, and is never held across I/O */
	struct orders orders;
	double interrupt_at; /* 0 unless the thread is connecting */
	int outcome; /* as publisher_check() returns it */
	struct error error;
};

static struct orders take_orders(struct publisher *publisher)
{
	struct orders orders;
	eventfd_t count;

	eventfd_read(publisher->wake_fd, &count);
	pthread_mutex_lock(&publisher->lock);
	orders = publisher->orders;
	pthread_mutex_unlock(&publisher->lock);
	return orders;
}

static void report(struct publisher *publisher, const struct orders *orders, int outcome,
		   const struct error *error)
{
	pthread_mutex_lock(&publisher->lock);
	if (orders->generation == publisher->orders.generation) {
		publisher->outcome = outcome;
		if (outcome < 0)
			publisher->error = *error;
	}
	pthread_mutex_unlock(&publisher->lock);
}

static void set_interrupt(struct publisher *publisher, double at)
{
	pthread_mutex_lock(&publisher->lock);
	publisher->interrupt_at = at;
	pthread_mutex_unlock(&publisher->lock);
}

/* Returns when the connection fails or the settings change. */
static void run_connection(struct publisher *publisher, const struct orders *first)
{
	_cleanup_(broker_freep) struct broker *broker = NULL;
	struct error error;
	int r;

	set_interrupt(publisher, clock_seconds() + CONNECT_SECONDS);
	r = broker_connect(&first->settings, first->language, &broker, &error);
	set_interrupt(publisher, 0);
	while (r >= 0) {
		struct orders latest = take_orders(publisher);

		if (latest.generation != first->generation) {
			broker_withdraw(broker, &latest.settings);
			return;
		}
		r = broker_serve(broker, latest.state, publisher->wake_fd, &error);
		if (r > 0)
			report(publisher, first, r, NULL);
	}
	report(publisher, first, r, &error);
}

static void *run(void *context)
{
	struct publisher *publisher = context;
	struct pollfd wake = { .fd = publisher->wake_fd, .events = POLLIN };

	for (;;) {
		struct orders orders = take_orders(publisher);

		if (*orders.settings.broker)
			run_connection(publisher, &orders);
		/* A new state ends the wait too, so an alarm is tried at once. */
		if (take_orders(publisher).generation == orders.generation)
			poll(&wake, 1, *orders.settings.broker ? RETRY_SECONDS * 1000 : -1);
	}
	return NULL;
}

/* It is there to make connect() fail with EINTR. */
static void on_interrupt(int number)
{
}

int publisher_new(struct publisher **ret, struct error *error)
{
	_cleanup_(freep) struct publisher *publisher = new0(struct publisher, 1);
	int code;

	mosquitto_lib_init();
	sigaction(INTERRUPT_SIGNAL, &(struct sigaction){ .sa_handler = on_interrupt }, NULL);
	pthread_mutex_init(&publisher->lock, NULL);
	publisher->wake_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	code = publisher->wake_fd < 0 ? errno :
					pthread_create(&publisher->thread, NULL, run, publisher);
	if (code) {
		closep(&publisher->wake_fd);
		return fail(error, code, "cannot start a thread: %s. Check the unit's limits.",
			    strerror(code));
	}
	*ret = TAKE_PTR(publisher);
	return 0;
}

void publisher_configure(struct publisher *publisher, const struct mqtt_settings *settings,
			 const struct language *language)
{
	pthread_mutex_lock(&publisher->lock);
	publisher->orders.generation++;
	publisher->orders.settings = *settings;
	publisher->orders.language = language;
	publisher->outcome = 0;
	if (publisher->interrupt_at)
		pthread_kill(publisher->thread, INTERRUPT_SIGNAL);
	pthread_mutex_unlock(&publisher->lock);
	eventfd_write(publisher->wake_fd, 1);
}

void publisher_set_state(struct publisher *publisher, const char *state)
{
	bool is_new;

	pthread_mutex_lock(&publisher->lock);
	is_new = !streq(publisher->orders.state, state);
	TEXT_COPY(publisher->orders.state, state);
	pthread_mutex_unlock(&publisher->lock);
	if (is_new)
		eventfd_write(publisher->wake_fd, 1);
}

int publisher_check(struct publisher *publisher, double now, struct error *error)
{
	int outcome;

	pthread_mutex_lock(&publisher->lock);
	if (publisher->interrupt_at && now >= publisher->interrupt_at) {
		publisher->interrupt_at = now + CONNECT_SECONDS;
		pthread_kill(publisher->thread, INTERRUPT_SIGNAL);
	}
	outcome = publisher->outcome;
	if (outcome < 0)
		*error = publisher->error;
	pthread_mutex_unlock(&publisher->lock);
	return outcome;
}
