// SPDX-License-Identifier: GPL-2.0-or-later
#include "help/help.h"

#include "base/alloc.h"
#include "control/emit.h"
#include "control/view.h"
#include "help/hearing.h"

/* Long enough to walk to the next room and listen. */
#define TEST_SECONDS 15

struct help {
	const struct settings *settings;
	struct action_sink sink;
	struct help_surroundings surroundings;
	struct hearing *hearing;
	struct heard heard; /* at the last step */
	struct silence silence;
	enum alarm_cause cause;
	double now, test_until;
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

static void take_action(void *context, const struct action *action)
{
	struct help *help = context;
	bool speech = action->type == ACTION_SPEAK || action->type == ACTION_CUE;

	if (action->type == ACTION_ALARM) {
		hearing_forget_holds(help->hearing);
		help_raise_alarm(help, ALARM_CALL);
	} else if (!speech || help->heard.run == STAGE_NONE) {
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

static const char *dead_muscle_notice(const struct help *help)
{
	return translate(help->settings->general.language,
			 "The input is lost. Check the electrodes.");
}

static void listen(struct help *help, struct controller *controller)
{
	const char *warned = warning(help);
	bool was_dead = help->heard.muscle_dead;

	help->heard = hearing_step(help->hearing, controller_doings(controller), help->now);
	if (warning(help) && warning(help) != warned)
		EMIT(help->sink, ACTION_WARNING, .text = warning(help));
	if (help->heard.called)
		help_raise_alarm(help, ALARM_CALL);
	/* The controller cannot know: its switch still works, on the other channels. */
	if (help->heard.muscle_dead && !was_dead)
		controller_notify(controller, dead_muscle_notice(help));
	controller_set_hushed(controller, help->heard.run == STAGE_CALLING);
}

void help_step(struct help *help, struct controller *controller, double now)
{
	double elapsed = now - help->now;
	struct input_situation situation;

	if (elapsed < HEARING_STEP_SECONDS * 0.99)
		return;
	help->now = now;
	listen(help, controller);

	situation = (struct input_situation){
		.working = help_has_input(help) && !help->surroundings.cut_off,
		.attended = controller_doings(controller)->muted || help->surroundings.attended,
	};
	if (silence_step(&help->silence, situation, help->settings->general.alarm_after, elapsed))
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
