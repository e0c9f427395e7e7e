// SPDX-License-Identifier: GPL-2.0-or-later
#include "help/help.h"

#include "base/alloc.h"
#include "base/text.h"
#include "control/emit.h"
#include "control/mode.h"
#include "help/hearing.h"

/* Just under a tick, for rounding. */
#define TICK_DUE_SECONDS (0.99 * PACE_TICK_SECONDS)
/* No call goes on through a longer gap. */
#define CATCH_UP_SECONDS 3
/* Long enough to walk to the next room and listen. */
#define TEST_SECONDS 15
/* By then the controller has said that the input works again, after the detector's restart. */
#define DEAD_SECONDS 3
/* A loose lead is announced again only if it has worked for this long. */
#define REVIVED_SECONDS 30

struct help {
	const struct settings *settings;
	struct action_sink sink;
	struct help_surroundings surroundings;
	struct hearing *hearing;
	struct heard heard; /* at the last step */
	struct silence silence;
	enum alarm_cause cause;
	double now, test_until;
	double muscle_alive_at, announce_dead_from;
	char last_said[64]; /* its start */
};

struct help *help_new(const struct settings *settings, struct action_sink sink)
{
	struct help *help = new0(struct help, 1);

	help->settings = settings;
	help->sink = sink;
	help->hearing = hearing_new(settings);
	return help;
}

void help_free(struct help *help)
{
	if (!help)
		return;
	hearing_free(help->hearing);
	free(help);
}

void help_raise_alarm(struct help *help, enum alarm_cause cause)
{
	if (cause < help->cause)
		return;
	help->cause = cause;
	help->test_until = help->now + TEST_SECONDS;
	EMIT(help->sink, ACTION_ALARM, .down = true);
}

void help_clear_alarm(struct help *help)
{
	help->cause = ALARM_NONE;
	EMIT(help->sink, ACTION_ALARM, .down = false);
}

/* A run chooses one phrase over and over. Anything else is the person's word, and is spoken. */
static bool is_said_by_run(struct help *help, const char *text)
{
	char start[sizeof(help->last_said)];
	bool repeated;

	TEXT_COPY(start, text);
	repeated = streq(start, help->last_said);
	TEXT_COPY(help->last_said, start);
	return repeated && help->heard.run != STAGE_NONE;
}

static void take_action(void *context, const struct action *action)
{
	struct help *help = context;

	if (action->type == ACTION_ALARM) {
		hearing_forget_holds(help->hearing, help->now);
		help_raise_alarm(help, ALARM_CALL);
	} else if (action->type != ACTION_SPEAK || !is_said_by_run(help, action->text)) {
		help->sink.perform(help->sink.context, action);
	}
}

struct action_sink help_sink(struct help *help)
{
	return (struct action_sink){ take_action, help };
}

void help_attach(struct help *help, const struct controller *controller,
		 const struct activities *activities)
{
	hearing_attach(help->hearing, controller_bindings(controller), activities);
}

static const char *warning(const struct help *help)
{
	const struct language *language = help->settings->general.language;

	if (help->heard.run == STAGE_WARNING)
		return translate(language, "Calling for help. Stop to cancel.");
	if (help->heard.hold == STAGE_WARNING)
		return translate(language, "Press again to call for help.");
	return NULL;
}

/* The controller cannot know: its switch still works, on the other channels. */
static void announce_dead_muscle(struct help *help, struct controller *controller)
{
	if (!help->heard.muscle_dead)
		help->muscle_alive_at = help->now;
	if (help->now - help->muscle_alive_at < DEAD_SECONDS)
		return;
	if (help->now >= help->announce_dead_from)
		controller_notify(controller,
				  translate(help->settings->general.language,
					    "The input is lost. Check the electrodes."));
	help->announce_dead_from = help->now + REVIVED_SECONDS;
}

static void listen(struct help *help, struct controller *controller)
{
	bool in_morse = controller_running_mode(controller) == morse_mode.name;
	const char *warned = warning(help);

	help->heard =
		hearing_tick(help->hearing, controller_doings(controller), in_morse, help->now);
	if (warning(help) && warning(help) != warned)
		EMIT(help->sink, ACTION_WARNING, .text = warning(help));
	if (help->heard.called)
		help_raise_alarm(help, ALARM_CALL);
	controller_set_hushed(controller, help->heard.run == STAGE_CALLING);
	announce_dead_muscle(help, controller);
}

void help_step(struct help *help, struct controller *controller, double now)
{
	double start = help->now;
	struct input_situation situation;

	if (now - start < TICK_DUE_SECONDS)
		return;
	/* Hearing counts ticks, so they keep their pace whatever the rate of frames. */
	for (help->now = MAX(start, now - CATCH_UP_SECONDS); now - help->now >= TICK_DUE_SECONDS;) {
		help->now += PACE_TICK_SECONDS;
		listen(help, controller);
	}

	situation = (struct input_situation){
		.working = help_has_input(help) && !help->surroundings.cut_off,
		.attended = controller_doings(controller)->muted || help->surroundings.attended,
	};
	if (silence_step(&help->silence, situation, help->settings->general.alarm_after,
			 help->now - start))
		help_raise_alarm(help, ALARM_LOST_INPUT);
	if (help->cause == ALARM_TEST && now >= help->test_until)
		help_clear_alarm(help);
}

void help_show(const struct help *help, struct view *view)
{
	view->alarm = help->cause != ALARM_NONE;
	view->alarm_cause = alarm_cause_name(help->cause);
	view->notice = warning(help) ?: view->notice;
}

void help_electrodes_off(struct help *help, double seconds)
{
	silence_excuse(&help->silence, seconds);
	if (seconds > 0 && help->cause == ALARM_LOST_INPUT)
		help_clear_alarm(help);
}

void help_set_surroundings(struct help *help, struct help_surroundings surroundings)
{
	help->surroundings = surroundings;
}

bool help_has_input(const struct help *help)
{
	return hearing_has_input(help->hearing);
}

struct help_memory help_memory(const struct help *help)
{
	return (struct help_memory){ help->cause, help->silence };
}

void help_restore(struct help *help, const struct help_memory *memory)
{
	help->silence = memory->silence;
	if (memory->cause != ALARM_NONE)
		help_raise_alarm(help, memory->cause);
}
