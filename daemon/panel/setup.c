// SPDX-License-Identifier: GPL-2.0-or-later
#include "panel/setup.h"

#include "base/alloc.h"
#include "base/text.h"
#include "calibration/profiles.h"
#include "calibration/remote.h"
#include "panel/job.h"
#include "panel/tap-wait.h"
#include "panel/wording.h"

#define ROUND_SECONDS 0.05
#define SILENCE_SECONDS 30

static int exercise(struct error *error);

static struct job job = JOB_INITIALIZER(exercise);

/* Guarded by the job's lock. While the job runs, the tap and the calibration are its thread's. */
static struct run {
	struct tap *tap;
	struct calibration *calibration;
	struct cue cue;
	double seconds;
	char profile[sizeof(((struct general_settings *)0)->profile)]; /* in force at the start */
	bool settled; /* the result has been kept or discarded */
} run;

static struct profiles *list_profiles(const struct request *request)
{
	struct profiles *profiles = new0(struct profiles, 1);

	profiles_list(request_language(request), profiles);
	return profiles;
}

/* Only a listed name will do: the daemon would take a path too. */
static int find_profile(const struct request *request, struct profile *ret, struct error *error)
{
	_cleanup_(freep) struct profiles *profiles = list_profiles(request);
	const struct profile *found = profiles_find(profiles, request_text(request, "way"));

	if (!found)
		return fail(error, ENOENT, "There is no such way of use.");
	*ret = *found;
	return 0;
}

int setup_list_ways(const struct request *request, struct response *response, struct error *error)
{
	_cleanup_(freep) struct profiles *profiles = list_profiles(request);
	json_object *ways = json_add_array(response->json, "ways");

	for (size_t i = 0; i < profiles->count; i++) {
		const struct profile *profile = &profiles->items[i];
		json_object *way = json_add_object(ways, NULL);

		json_set_text(way, "name", profile->name);
		json_set_text(way, "title", profile->title);
		json_set_text(way, "about", profile->about);
		json_set_text(way, "electrodes", profile->electrodes);
		json_set_flag(way, "needs_training", profile->training >= 0);
	}
	return 0;
}

int setup_choose_way(const struct request *request, struct response *response, struct error *error)
{
	struct profile profile;
	int r = find_profile(request, &profile, error);

	return r < 0 ? r : calibration_choose_profile(request->bus, profile.name, error);
}

static void list_exercise(const struct request *request, enum exercise which, size_t input,
			  json_object *list)
{
	json_object *item = json_add_object(list, NULL);

	json_set_text(item, "name", exercise_name(which));
	json_set_text(item, "title", exercise_title(which, request_language(request)));
	json_set_text(item, "about", exercise_about(which, request_language(request)));
	json_set_number(item, "input", input + 1);
}

/* Those for the settings in force or, given a "way" that needs a model, its training alone. */
int setup_list_exercises(const struct request *request, struct response *response,
			 struct error *error)
{
	json_object *list = json_add_array(response->json, "exercises");
	struct settings settings;
	struct profile profile;
	int r;

	if (request_text(request, "way")[0]) {
		r = find_profile(request, &profile, error);
		if (r >= 0 && profile.training >= 0)
			list_exercise(request, profile.training, profile.training_input, list);
		return r;
	}

	r = client_get_settings(request->bus, &settings, error);
	for (int which = 0; r >= 0 && which < EXERCISE_COUNT; which++) {
		for (size_t input = 0; input < MAX_INPUTS; input++) {
			if (exercise_suits(which, &settings, input))
				list_exercise(request, which, input, list);
		}
	}
	return r;
}

/* Returns 1 once there is a result. */
static int feed_round(double *heard_at, struct error *error)
{
	double deadline = clock_seconds() + ROUND_SECONDS, seconds = run.seconds;
	struct frame frame;
	int r;

	while ((r = tap_read_until(run.tap, deadline, &frame, error)) > 0) {
		if (calibration_feed(run.calibration, &frame, tap_controls(run.tap)))
			return 1;
		seconds = frame.index / tap_format(run.tap)->rate;
		*heard_at = deadline;
	}
	if (r == 0 && deadline > *heard_at + SILENCE_SECONDS)
		return fail(error, ETIMEDOUT, "The signal has stopped. Check the amplifier.");

	LOCK_SCOPE(&job.lock);
	run.cue = *calibration_cue(run.calibration);
	run.seconds = seconds;
	return r;
}

static int exercise(struct error *error)
{
	double renew_at = 0, heard_at = clock_seconds();
	_bus_ sd_bus *bus = NULL;
	int r = client_connect(&bus, error);

	while (r == 0 && !job_should_stop(&job)) {
		r = calibration_mute(bus, &renew_at, error);
		if (r >= 0)
			r = feed_round(&heard_at, error);
	}
	if (bus)
		calibration_unmute(bus);
	tap_close(run.tap);
	return r;
}

static int read_wish(const struct request *request, struct profile *profile,
		     struct calibration_request *wish, struct error *error)
{
	double input;
	int r = request_number(request, "input", 1, MAX_INPUTS, &input, error);

	if (r >= 0 && request_text(request, "way")[0]) {
		r = find_profile(request, profile, error);
		wish->profile = profile->name;
	}
	if (r >= 0)
		r = exercise_find(request_text(request, "exercise"), error);
	if (r < 0)
		return r;
	wish->exercise = r;
	wish->input = input - 1;
	wish->gestures = request_text(request, "gestures");
	wish->refusal_language = request->error_language;
	return 0;
}

int setup_start(const struct request *request, struct response *response, struct error *error)
{
	_cleanup_(tap_closep) struct tap *tap = NULL;
	struct calibration *calibration;
	struct settings settings, with_profile;
	struct calibration_request wish = { .settings = &settings, .with_profile = &with_profile };
	struct profile profile;
	int r = read_wish(request, &profile, &wish, error);

	if (r >= 0)
		r = client_get_settings(request->bus, &settings, error);
	if (r >= 0 && wish.profile)
		r = calibration_preview_profile(request->bus, wish.profile, &settings,
						&with_profile, error);
	if (r < 0)
		return r;

	LOCK_SCOPE(&job.lock);
	if (job.running)
		return fail(error, EBUSY, "An exercise is already under way.");
	r = tap_open(request->bus, &tap, error);
	if (r >= 0)
		r = calibration_new(&wish, tap_format(tap), tap_controls(tap), &calibration, error);
	if (r < 0)
		return r;

	calibration_free(run.calibration);
	run = (struct run){ .tap = TAKE_PTR(tap), .calibration = calibration };
	run.cue = *calibration_cue(calibration);
	TEXT_COPY(run.profile, settings.general.profile);
	job_start(&job);
	return 0;
}

static const struct calibration_result *current_result(void)
{
	return !job.running && run.calibration ? calibration_result(run.calibration) : NULL;
}

static void describe_cue(const struct cue *cue, json_object *to)
{
	static const char *const kinds[] = {
		[CUE_REST] = "rest",
		[CUE_READY] = "ready",
		[CUE_ACT] = "act",
	};

	json_set_number(to, "number", cue->number);
	json_set_text(to, "kind", kinds[cue->kind]);
	json_set_text(to, "text", cue->text);
	json_set_text(to, "label", cue->label);
	json_set_number(to, "seconds_left", cue->seconds_left);
	json_set_number(to, "progress", cue->progress);
}

static void describe_result(const struct calibration_result *result, json_object *to)
{
	json_set_flag(to, "good", result->good);
	json_set_text(to, "text", result->text);
	json_set_flag(to, "to_keep",
		      result->good && !run.settled && (result->changes.count || result->model));
	json_set_number(to, "asked", result->asked);
	json_set_number(to, "hits", result->hits);
	json_set_number(to, "false_presses", result->false_presses);
}

static void describe_run(const struct language *error_language, json_object *to)
{
	json_set_number(to, "seconds", run.seconds);
	json_set_text(to, "failure", wording_translate_error(error_language, &job.failure).message);
	if (job.running)
		describe_cue(&run.cue, json_add_object(to, "cue"));
	if (current_result())
		describe_result(current_result(), json_add_object(to, "result"));
}

int setup_state(const struct request *request, struct response *response, struct error *error)
{
	LOCK_SCOPE(&job.lock);
	describe_run(request->error_language, response->json);
	return 0;
}

struct listener {
	struct event_stream stream;
	const struct language *error_language;
	struct moment {
		int cue, seconds_left; /* both 0 when no exercise runs */
	} told;
};

static bool tell_news(struct listener *listener, json_object *event)
{
	struct moment now = {};

	LOCK_SCOPE(&job.lock);
	if (job.running)
		now = (struct moment){ run.cue.number, ceil(run.cue.seconds_left) };
	if (now.cue == listener->told.cue && now.seconds_left == listener->told.seconds_left)
		return false;
	listener->told = now;
	describe_run(listener->error_language, event);
	return true;
}

static int next_moment(struct event_stream *stream, json_object *event, struct error *error)
{
	const struct timespec round = timespec_from_seconds(ROUND_SECONDS);

	for (int i = 0; i < 1 / ROUND_SECONDS; i++) {
		if (tell_news(container_of(stream, struct listener, stream), event))
			return 1;
		nanosleep(&round, NULL);
	}
	return 0;
}

static void free_listener(struct event_stream *stream)
{
	free(container_of(stream, struct listener, stream));
}

/* The state again at each new cue, at each second of a cue, and at the end. */
int setup_follow(const struct request *request, struct response *response, struct error *error)
{
	struct listener *listener = new0(struct listener, 1);

	*listener = (struct listener){ .stream = { next_moment, free_listener },
				       .error_language = request->error_language,
				       .told.cue = -1 };
	response->events = &listener->stream;
	return 0;
}

int setup_keep(const struct request *request, struct response *response, struct error *error)
{
	struct settings settings;
	int r = client_get_settings(request->bus, &settings, error);

	if (r < 0)
		return r;

	LOCK_SCOPE(&job.lock);
	/* A result may wait for days, and suits only the way of use that it was measured for. */
	run.settled |= !streq(run.profile, settings.general.profile);
	if (!current_result() || !current_result()->good || run.settled)
		return fail(error, EBUSY, "There is no new result to keep. Do the exercise again.");
	r = calibration_apply(request->bus, current_result(), error);
	run.settled = r >= 0;
	return r;
}

int setup_discard(const struct request *request, struct response *response, struct error *error)
{
	LOCK_SCOPE(&job.lock);
	run.settled |= !job.running;
	return 0;
}

int setup_stop(const struct request *request, struct response *response, struct error *error)
{
	setup_shut_down();
	return 0;
}

void setup_shut_down(void)
{
	LOCK_SCOPE(&job.lock);
	job_stop(&job);
}
