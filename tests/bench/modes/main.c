// SPDX-License-Identifier: GPL-2.0-or-later
/* Runs a simulated user through each mode, and prints tables in Markdown. */

#include <limits.h>

#include "base/alloc.h"
#include "base/file.h"
#include "base/paths.h"
#include "base/text.h"
#include "bench/modes/bench.h"

#define SEEDS 5
#define TARGETS 40
#define HEADLINE_SENTENCES 4 /* when listening for alarms */
#define MARGIN 20
#define NIGHTS 20
#define NIGHT_SECONDS (8 * 3600)
#define LETTERS_PER_WORD 5
#define LEAST_GAIN 2.0
#define MAX_FILE_BYTES (1 << 20)

static const struct ability muscle = { .reaction = 0.5,
				       .jitter = 0.12,
				       .press = 0.4,
				       .delay = 0.12,
				       .misses = 0.03,
				       .false_presses = 0.3,
				       .reading = 0.15,
				       .overlooks = 0.05 };
static const struct ability eyes = { .reaction = 0.7,
				     .jitter = 0.4,
				     .press = 1.5,
				     .delay = 1,
				     .misses = 0.05,
				     .false_presses = 0.1,
				     .reading = 0.15,
				     .overlooks = 0.05 };

struct trial {
	const char *title, *profile;
	const struct ability *ability;
	const char *settings[2];
};

/* The first two are compared. */
static const struct trial typing_trials[] = {
	{ "Alphabetical row-column scanning", "keyboard", &muscle, { "Boards.Keyboard=alphabet" } },
	{ "The keyboard", "keyboard", &muscle, {} },
	{ "The keyboard, not learning", "keyboard", &muscle, { "Typing.Learn=no" } },
	{ "The keyboard, not predicting", "keyboard", &muscle, { "Typing.Predict=no" } },
	{ "The keyboard, cell by cell", "keyboard", &muscle, { "Scan.Order=linear" } },
	{ "The keyboard, two switches", "step-scan", &muscle, {} },
	{ "The keyboard, alpha", "alpha-talk", &eyes, { "Control.Mode=keyboard" } },
	{ "Morse, one switch", "morse", &muscle, {} },
	{ "Morse, two switches", "morse-two", &muscle, {} },
	{ "Morse, three switches", "morse-three", &muscle, {} },
	{ "Morse, alpha", "alpha-morse", &eyes, {} },
};

static const struct trial pointing_trials[] = {
	{ "Sweep", "pointer", &muscle, {} },
	{ "Steering", "steer", &muscle, {} },
	{ "Two muscles", "two-muscles", &muscle, {} },
	{ "Face mouse", "face-mouse", &muscle, {} },
	{ "Gestures", "gestures", &muscle, {} },
	{ "Sweep, alpha", "alpha-talk", &eyes, { "Control.Mode=pointer" } },
	{ "Brain mouse", "brain-mouse", &eyes, {} },
};

static void __attribute__((noreturn)) die(const char *title, const char *why)
{
	fprintf(stderr, "%s: %s\n", title, why);
	exit(EXIT_FAILURE);
}

static void start(struct user *user, const struct trial *trial, const char *language, int seed)
{
	static struct rig rig;
	char profile[64] = "General.Profile=", spoken[32] = "General.Language=";
	const char *assignments[] = { profile, spoken, trial->settings[0], NULL };
	struct error error;

	TEXT_APPEND(profile, "%s", trial->profile);
	TEXT_APPEND(spoken, "%s", language);
	if (rig_start(&rig, assignments, &error) < 0)
		die(trial->title, error.message);
	user_start(user, &rig, trial->ability, seed);
}

static char *read_text(const char *path)
{
	struct error error;
	size_t size;
	char *text;

	if (file_read(path, MAX_FILE_BYTES, &text, &size, &error) < 0)
		die("sentences", error.message);
	return text;
}

/* Types the first @most sentences, and returns how many characters they have. */
static int type_all(struct user *user, const struct trial *trial, const char *sentences, int most)
{
	_cleanup_(freep) char *copy = xstrdup(sentences);
	bool morse = strstr(trial->profile, "morse");
	int characters = 0;

	for (char *rest = copy, *line; most > 0 && (line = strsep(&rest, "\n"));) {
		_cleanup_(freep) char *goal = xasprintf("%s ", line);

		if (!*line || *line == '#')
			continue;
		if (!(morse ? user_send_morse(user, goal) : user_type(user, goal)))
			die(trial->title, goal);
		for (const char *at = goal; utf8_next(&at);)
			characters++;
		/* A new sentence, in a clean window; this is not timed. */
		rig_renew(user->rig);
		most--;
	}
	return characters;
}

/* Returns words a minute. Each run starts with no learned words. */
static double type_sentences(const struct trial *trial, const char *language, const char *sentences)
{
	double seconds = 0, characters = 0, efforts = 0;

	for (int seed = 1; seed <= SEEDS; seed++) {
		struct user user;

		start(&user, trial, language, seed);
		characters += type_all(&user, trial, sentences, INT_MAX);
		seconds += user.rig->now;
		efforts += user.efforts;
		rig_stop(user.rig);
	}
	printf(" %.2f | %.2f |", characters / LETTERS_PER_WORD / seconds * 60,
	       efforts / characters);
	return characters / LETTERS_PER_WORD / seconds * 60;
}

static void check_unseen(const char *sentences, const char *language)
{
	_cleanup_(freep) char *path =
		xasprintf("%s/words/sentences-%s.txt", data_directory(), language);
	_cleanup_(freep) char *known = read_text(path), *copy = xstrdup(sentences);

	for (char *rest = copy, *line; (line = strsep(&rest, "\n"));) {
		if (*line && *line != '#' && strcasestr(known, line))
			die(line, "the predictor was built from this sentence");
	}
}

static bool bench_typing(char *const paths[2], size_t trials)
{
	static const char *const languages[] = { "en", "es" };
	double speeds[ARRAY_SIZE(typing_trials)][2];
	char *sentences[2];
	bool fast_enough = true;

	for (int i = 0; i < 2; i++) {
		sentences[i] = read_text(paths[i]);
		check_unseen(sentences[i], languages[i]);
	}
	puts("| Typing | English: words a minute | presses a character | Spanish: words a minute "
	     "| presses a character |\n|---|--:|--:|--:|--:|");
	for (size_t row = 0; row < trials; row++) {
		printf("| %s |", typing_trials[row].title);
		for (int i = 0; i < 2; i++)
			speeds[row][i] =
				type_sentences(&typing_trials[row], languages[i], sentences[i]);
		putchar('\n');
	}
	putchar('\n');
	for (int i = 0; i < 2; i++) {
		double gain = speeds[1][i] / speeds[0][i];

		printf("%s - in %s, the keyboard is %.2f times as fast as alphabetical scanning\n",
		       gain >= LEAST_GAIN ? "ok" : "not ok", i ? "Spanish" : "English", gain);
		fast_enough = fast_enough && gain >= LEAST_GAIN;
		free(sentences[i]);
	}
	return fast_enough;
}

static void click_all(struct user *user, const struct trial *trial, double size, int count)
{
	const struct pointer_settings *screen = &user->rig->settings.control.pointer;
	struct random places = { 1 };

	for (int i = 0; i < count; i++) {
		double x = MARGIN + random_below(&places, screen->width - 2 * MARGIN);
		double y = MARGIN + random_below(&places, screen->height - 2 * MARGIN);

		if (!user_click_target(user, x, y, size))
			die(trial->title, "a target was never hit");
	}
}

static void click_targets(const struct trial *trial, double size)
{
	struct user user;

	start(&user, trial, "en", 1);
	click_all(&user, trial, size, TARGETS);
	printf(" %.1f | %.1f | %d |", user.rig->now / TARGETS, (double)user.efforts / TARGETS,
	       user.rig->clicks - TARGETS);
	rig_stop(user.rig);
}

static void bench_pointing(void)
{
	puts("\n| Pointing | 48 pixels: seconds | efforts | stray clicks | 16 pixels: seconds | "
	     "efforts | stray clicks |\n|---|--:|--:|--:|--:|--:|--:|");
	for (size_t row = 0; row < ARRAY_SIZE(pointing_trials); row++) {
		printf("| %s |", pointing_trials[row].title);
		click_targets(&pointing_trials[row], 48);
		click_targets(&pointing_trials[row], 16);
		putchar('\n');
	}
}

static void bench_rest(void)
{
	static const struct ability twitching = { .false_presses = 1 };
	const struct trial trial = { "Rest", "click", &twitching, {} };
	int wakings = 0;
	struct user user;

	start(&user, &trial, "en", 1);
	for (int seconds = 0; seconds < NIGHTS * NIGHT_SECONDS; seconds++) {
		controller_set_paused(user.rig->controller, true);
		user_wait(&user, 1);
		wakings += !controller_is_paused(user.rig->controller);
	}
	printf("\nAt rest, with a false press a minute: %d false wakings in %d nights of 8 "
	       "hours.\n",
	       wakings, NIGHTS);
	rig_stop(user.rig);
}

/* Types @sentences, or with NULL clicks targets; @count of either. */
static bool works_without_alarm(const struct trial *trial, const char *sentences, int count)
{
	struct overheard heard;
	struct error error;
	struct user user;

	start(&user, trial, "en", 1);
	if (overhear_start(user.rig, 1, &error) < 0)
		die(trial->title, error.message);
	if (sentences)
		type_all(&user, trial, sentences, count);
	else
		click_all(&user, trial, 16, count);
	heard = overhear_stop();
	printf("%s - %s: %d alarms and %d warnings in %.1f hours\n", heard.alarms ? "not ok" : "ok",
	       trial->title, heard.alarms, heard.warnings, user.rig->now / 3600);
	rig_stop(user.rig);
	return !heard.alarms;
}

static bool bench_alarms(const char *path, int count)
{
	_cleanup_(freep) char *sentences = read_text(path);
	bool quiet = true;

	for (size_t row = 0; row < ARRAY_SIZE(typing_trials); row++)
		quiet &= works_without_alarm(&typing_trials[row], sentences, count);
	for (size_t row = 0; row < ARRAY_SIZE(pointing_trials); row++)
		quiet &= works_without_alarm(&pointing_trials[row], NULL, TARGETS);
	return quiet;
}

int main(int argc, char **argv)
{
	bool headline = argc == 4 && streq(argv[1], "--headline"), good;

	if (argc != 3 + headline)
		die("Usage", "bench-modes [--headline] ENGLISH.txt SPANISH.txt");
	good = bench_typing(argv + 1 + headline, headline ? 2 : ARRAY_SIZE(typing_trials));
	if (!headline) {
		bench_pointing();
		bench_rest();
	}
	good &= bench_alarms(argv[1 + headline], headline ? HEADLINE_SENTENCES : INT_MAX);
	return good ? EXIT_SUCCESS : EXIT_FAILURE;
}
