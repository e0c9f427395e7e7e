// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>
#include <signal.h>
#include <termios.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/text.h"
#include "cli/live.h"
#include "cli/recording-options.h"
#include "recording/bdf-writer.h"
#include "recording/recorder.h"
#include "recording/text-writer.h"

#define BATCH_FRAMES 4096 /* between looks at the keyboard and the signals */

struct session {
	const char *path;
	struct recorder_options options;
	double seconds; /* to record, or 0 */

	struct stream_format format;
	struct recorder *recorder; /* NULL for text */
	uint64_t next_index, lost;
	size_t marks;
	bool done, clipped;

	int marks_fd;
	bool by_key;
	struct termios terminal;
	size_t line_length;
	char line[RECORDER_MARK_SIZE];
};

static double seconds_so_far(const struct session *session)
{
	return session->next_index / session->format.rate;
}

static int begin(struct session *session, const struct stream_format *format,
		 const struct controls *controls, struct error *error)
{
	session->format = *format;
	if (!streq(session->path, "-"))
		return recorder_open(session->path, format, controls, &session->options,
				     &session->recorder, error);
	text_write_header(stdout, format, session->options.inner_signals ? controls : NULL);
	return 0;
}

static void check_range(struct session *session, const struct frame *frame)
{
	for (size_t i = 0; i < session->format.channel_count && !session->clipped; i++) {
		const struct channel_format *channel = &session->format.channels[i];

		session->clipped =
			!channel->full_scale && fabs(frame->values[i]) > BDF_DEFAULT_FULL_SCALE;
		if (session->clipped)
			log_warning("%s goes beyond %d %s, and is clipped there. Check its unit.",
				    channel->label, BDF_DEFAULT_FULL_SCALE, channel->unit);
	}
}

static int add_frame(struct session *session, struct frame frame, const struct controls *controls,
		     struct error *error)
{
	double last = session->seconds ? round(session->seconds * session->format.rate) : INFINITY;

	frame.lost = session->next_index ? frame.lost : 0;
	frame.index = session->next_index + frame.lost;
	session->done = frame.index + 1 >= last;
	if (frame.index >= last)
		return 0;
	session->next_index = frame.index + 1;
	session->lost += frame.lost;
	if (session->recorder) {
		check_range(session, &frame);
		return recorder_add(session->recorder, &frame, controls, error);
	}
	text_write_frame(stdout, &session->format, &frame,
			 session->options.inner_signals ? controls : NULL);
	session->done |= ferror(stdout);
	return 0;
}

/* What was recorded is kept, whatever ended it. */
static int conclude(struct session *session, int result, struct error *error)
{
	struct error finishing;
	int r;

	if (!session->recorder)
		return result;
	r = recorder_finish(session->recorder, result < 0 ? &finishing : error);
	recorder_close(session->recorder);
	command_progress(1);
	if (result >= 0 && r >= 0 && !session->next_index)
		return fail(error, ENODATA,
			    "no signal came, so no file was made. See \"bioinput status\".");
	if (result >= 0 && r >= 0)
		log_info("Recorded %.1f s in %s; marks: %zu, lost frames: %llu.",
			 seconds_so_far(session), session->path, session->marks,
			 (unsigned long long)session->lost);
	else if (access(session->path, F_OK) == 0)
		log_info("%s keeps what was recorded up to here.", session->path);
	return result < 0 ? result : r;
}

/* A job in the background must leave the terminal alone. */
static void listen_for_marks(struct session *session)
{
	struct termios keys;

	session->marks_fd = session->recorder ? STDIN_FILENO : -1;
	if (!session->recorder || tcgetattr(STDIN_FILENO, &session->terminal) < 0)
		return;
	if (tcgetpgrp(STDIN_FILENO) != getpgrp()) {
		session->marks_fd = -1;
		return;
	}
	keys = session->terminal;
	keys.c_lflag &= ~(ICANON | ECHO);
	keys.c_cc[VSUSP] = _POSIX_VDISABLE;
	session->by_key = tcsetattr(STDIN_FILENO, TCSANOW, &keys) == 0;
	log_info("Recording. Any key makes a mark, and Ctrl-C stops.");
}

static void mark(struct session *session, const char *text)
{
	struct error error;

	if (recorder_mark(session->recorder, recorder_seconds(session->recorder), 0, text, &error) <
	    0)
		log_warning("%s", error.message);
	else
		session->marks++;
}

/* From a terminal, a mark for each key; from a pipe, one for each line. */
static void read_marks(struct session *session)
{
	char typed[256] = "";
	ssize_t size = read(session->marks_fd, typed, sizeof(typed) - 1);

	if (size <= 0) {
		session->marks_fd = -1;
		typed[0] = '\n';
		size = session->line_length > 0;
	} else if (session->by_key) {
		mark(session, (unsigned char)typed[0] > ' ' && typed[0] != '\x7f' ? typed : "");
		return;
	}
	for (ssize_t i = 0; i < size; i++) {
		if (typed[i] == '\n') {
			session->line[session->line_length] = '\0';
			session->line_length = 0;
			mark(session, text_trim(session->line));
		} else if (session->line_length + 1 < sizeof(session->line)) {
			session->line[session->line_length++] = typed[i];
		}
	}
}

static void show_progress(const struct session *session, bool stalled)
{
	static double due;

	if (!session->recorder || clock_seconds() < due || !isatty(STDERR_FILENO))
		return;
	due = clock_seconds() + 0.25;
	fprintf(stderr, "\033[K%.0f s, marks: %zu%s\r", seconds_so_far(session), session->marks,
		stalled ? "; waiting for the signal" : "");
}

/* A recording outlasts a restart of the daemon, if the same signals come back. */
static bool resume(struct session *session, struct live *live)
{
	size_t controls = tap_controls(live->tap)->count;
	const struct stream_format *format;

	if (!live_reopen(live))
		return false;
	format = tap_format(live->tap);
	if (format->rate != session->format.rate ||
	    format->channel_count != session->format.channel_count ||
	    (session->options.inner_signals && tap_controls(live->tap)->count != controls))
		return false;
	for (size_t i = 0; i < format->channel_count; i++) {
		if (!streq(format->channels[i].label, session->format.channels[i].label) ||
		    format->channels[i].step != session->format.channels[i].step)
			return false;
	}
	return true;
}

static int follow_stream(struct session *session, struct live *live, struct error *error)
{
	double heard = clock_seconds();
	bool resumed = false;

	while (!session->done && !live->stop) {
		struct frame frame;
		int r = 1;

		for (size_t i = 0; i < BATCH_FRAMES && !session->done; i++) {
			r = tap_read(live->tap, &frame, error);
			if (r <= 0)
				break;
			if (resumed)
				frame.lost = 1 + (clock_seconds() - heard) * session->format.rate;
			resumed = false;
			heard = clock_seconds();
			if (add_frame(session, frame, tap_controls(live->tap), error) < 0)
				return -EIO;
		}
		if (r < 0 && !resume(session, live))
			return live->stop ? 0 : r;
		resumed |= r < 0;
		if (clock_seconds() - heard > RECORDER_MAX_GAP_SECONDS)
			return fail(error, ETIME,
				    "no signal came for %d minutes. See \"bioinput status\".",
				    RECORDER_MAX_GAP_SECONDS / 60);
		fflush(stdout);
		show_progress(session, clock_seconds() - heard > 1);
		if (live_wait(live, session->marks_fd, r ? 0 : 0.25))
			read_marks(session);
	}
	return 0;
}

static int record_live(struct session *session, struct error *error)
{
	_cleanup_(live_close) struct live live;
	int r = live_open(&live, error);

	if (r >= 0)
		r = begin(session, tap_format(live.tap), tap_controls(live.tap), error);
	if (r < 0)
		return r;
	listen_for_marks(session);
	r = follow_stream(session, &live, error);
	if (session->by_key)
		tcsetattr(STDIN_FILENO, TCSAFLUSH, &session->terminal);
	if (session->recorder && isatty(STDERR_FILENO))
		fputs("\033[K", stderr);
	return conclude(session, r, error);
}

/* The annotations of a recording that is being converted. */
struct carried {
	const struct annotation *items;
	size_t count, next;
	double origin; /* the time of its first frame, which becomes 0 */
};

/* As far as the frames have got. The recorder notes gaps and detached leads anew. */
static int copy_annotations(struct session *session, struct carried *carried, struct error *error)
{
	for (; carried->next < carried->count; carried->next++) {
		const struct annotation *one = &carried->items[carried->next];
		double start = one->start - carried->origin;
		int r;

		if (start > seconds_so_far(session))
			break;
		if (one->kind != ANNOTATION_MARK && one->kind != ANNOTATION_DETECTION)
			continue;
		r = recorder_mark(session->recorder, MAX(start, 0),
				  MAX(one->duration + MIN(start, 0), 0), one->text, error);
		if (r == -ENOBUFS)
			return fail(
				error, ENOBUFS,
				"the marks near %g s are more than a BDF+ file of ours can hold. "
				"Convert to text, or use the recording as it is.",
				one->start);
		if (r < 0)
			return r;
		session->marks++;
	}
	return 0;
}

static int copy_frames(struct session *session, struct recording *recording,
		       struct carried *carried, struct error *error)
{
	struct frame frame;
	int r = 0;

	while (r >= 0 && !session->done && (r = recording_read(recording, &frame, error)) > 0) {
		if (!session->next_index)
			carried->origin = frame.index / session->format.rate;
		r = add_frame(session, frame, NULL, error);
		if (r >= 0)
			r = copy_annotations(session, carried, error);
		show_reading_progress(recording, &frame);
	}
	return MIN(r, 0);
}

/* They are known only once it has been read, and must all fit in the last records. */
static void copy_pipe_marks(struct session *session, struct recording *recording,
			    struct carried *carried)
{
	struct error error;

	if (recording_all_annotations(recording, &carried->items, &carried->count, &error) < 0 ||
	    copy_annotations(session, carried, &error) < 0)
		log_warning("only the first %zu marks of the pipe are kept. Save it as a file, and "
			    "convert that.",
			    session->marks);
}

static int convert(struct session *session, const char *from,
		   const struct recording_options *reading, struct error *error)
{
	_cleanup_(recording_closep) struct recording *recording = NULL;
	const struct recording_details *details;
	bool as_text = streq(session->path, "-");
	struct carried carried = {};
	int r = recording_open(from, reading, &recording, error);

	if (r < 0)
		return r;
	details = recording_details(recording);
	session->options.person = session->options.person ?: details->person;
	session->options.started = details->started;
	if (!as_text)
		r = recording_all_annotations(recording, &carried.items, &carried.count, error);
	if (r >= 0)
		r = begin(session, recording_format(recording), NULL, error);
	if (r >= 0)
		r = copy_frames(session, recording, &carried, error);
	if (r >= 0 && !as_text && details->is_pipe)
		copy_pipe_marks(session, recording, &carried);
	return conclude(session, r, error);
}

static int repair(const char *path, struct error *error)
{
	double seconds;
	int r = edf_repair(path, &seconds, error);

	if (r >= 0)
		log_info("%s is whole, with %g s.", path, seconds);
	return r;
}

static int run(const struct command *command, int argc, char **argv, struct error *error)
{
	struct recording_options reading = {};
	struct session session = {};
	const char *from = NULL;
	bool repairing = false;
	const struct command_option options[] = {
		{ "output", "FILE", "The same as naming FILE last", .text = &session.path },
		{ "seconds", "S", "Stop after this long", .number = &session.seconds },
		{ "person", "NAME", "Who is recorded", .text = &session.options.person },
		{ "inner", NULL, "Add each control's state, effort and lines as channels",
		  .flag = &session.options.inner_signals },
		{ "repair", NULL, "Mend FILE after a power cut, for strict readers",
		  .flag = &repairing },
		{ "from", "RECORDING", "Convert this, with the next three options", .text = &from },
		RECORDING_OPTIONS(reading),
		{},
	};
	char **operands = command_parse(command, options, argc, argv);

	if (!session.path == !operands[0])
		command_usage_error(command, "record needs one FILE, or - for text");
	session.path = session.path ?: operands[0];
	if (repairing)
		return repair(session.path, error);
	if (!streq(session.path, "-") && !text_ends_with(session.path, ".bdf"))
		command_usage_error(
			command, "other programs need the name to end in .bdf; for text, give -");
	if (session.seconds < 0)
		command_usage_error(command, "--seconds cannot be negative");
	if (from ? session.options.inner_signals : reading.channels || reading.rate || reading.unit)
		command_usage_error(command, from ? "--inner needs the running daemon" :
						    "--channels, --rate and --unit go with --from");

	/* A limit on file size is then an error like a full disk, and the file stays whole. */
	signal(SIGXFSZ, SIG_IGN);
	return from ? convert(&session, from, &reading, error) : record_live(&session, error);
}

DEFINE_COMMAND(.name = "record", .operands = "FILE.bdf|-", .most_operands = 1, .run = run,
	       .summary = "Record the running daemon's signals as BDF+, or as text",
	       .description = "The person keeps control meanwhile. Detections, detached leads and "
			      "gaps become\n"
			      "annotations, and so does each key you press, or each line on "
			      "standard input.\n"
			      "It never overwrites a file. With -, it prints a tab-separated row "
			      "for each frame.",
	       .example = "bioinput record --seconds 60 --inner session.bdf");
