// SPDX-License-Identifier: GPL-2.0-or-later
#include "service/restart-memory.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include "base/alloc.h"
#include "base/text.h"

/* As release 0.1.1 leaves them for the daemon that replaces it. */
#define MEMORY_FILE "vigil"
#define MEMORY_VERSION 2

struct restart_memory *restart_memory_open(double now)
{
	const char *directory = getenv("RUNTIME_DIRECTORY");
	_cleanup_(freep) char *path = directory ? xasprintf("%s/" MEMORY_FILE, directory) : NULL;
	_cleanup_(closep) int fd = path ? open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600) : -1;
	bool kept = fd >= 0 && fchmod(fd, 0600) == 0 &&
		    posix_fallocate(fd, 0, sizeof(struct restart_memory)) == 0;
	struct restart_memory *memory =
		mmap(NULL, sizeof(*memory), PROT_READ | PROT_WRITE,
		     MAP_SHARED | (kept ? 0 : MAP_ANONYMOUS), kept ? fd : -1, 0);

	if (memory == MAP_FAILED)
		abort();
	if (memory->version != MEMORY_VERSION)
		*memory = (struct restart_memory){ .version = MEMORY_VERSION,
						   .input_seen_at = now,
						   .stopped_in_order = true };
	return memory;
}

void restart_memory_close(struct restart_memory *memory)
{
	if (!memory)
		return;
	memory->stopped_in_order = true;
	munmap(memory, sizeof(*memory));
}

static void restore_help(const struct restart_memory *memory, struct help *help, double now)
{
	bool cause_known = memory->alarm_cause > ALARM_NONE && memory->alarm_cause <= ALARM_CALL;
	struct help_memory kept = {
		.silence.lost_seconds = now - memory->input_seen_at,
		.silence.lost_share = memory->lost_share,
		.silence.alarmed = memory->lost_input_alarmed,
		.silence.excused_seconds = MAX(memory->electrodes_off_until - now, 0),
	};

	if (memory->alarm)
		kept.cause = cause_known ? memory->alarm_cause : ALARM_CALL;
	help_restore(help, &kept);
}

static void restore_place(struct restart_memory *memory, struct pipeline *pipeline)
{
	struct bookmark *bookmark = &memory->bookmark;
	struct error ignored;

	if (memory->bookmark_version != BOOKMARK_VERSION) {
		memory->mode[sizeof(memory->mode) - 1] = '\0';
		/* If the settings no longer have that mode, their first one stays. */
		pipeline_set_mode(pipeline, memory->mode, &ignored);
		return;
	}
	/* A restart into another profile is a fresh start, but must not show a password. */
	if (memory->stopped_in_order &&
	    strncmp(bookmark->profile, pipeline->settings.general.profile,
		    sizeof(bookmark->profile)) != 0)
		bookmark->writer = (struct writer_bookmark){ .hidden = bookmark->writer.hidden };
	pipeline_restore(pipeline, bookmark);
}

bool restart_memory_restore(struct restart_memory *memory, struct pipeline *pipeline, double now)
{
	bool crashed = !memory->stopped_in_order;

	restore_place(memory, pipeline);
	memory->stopped_in_order = false;
	/* Not even an upgrade may wake someone who rests, or silence their call for help. */
	if (memory->paused)
		pipeline_set_paused(pipeline, true);
	restore_help(memory, pipeline->help, now);
	return crashed;
}

void restart_memory_update(struct restart_memory *memory, const struct pipeline *pipeline,
			   double now)
{
	struct pipeline_state state = pipeline_state(pipeline);
	struct silence silence = help_memory(pipeline->help).silence;

	memory->alarm = state.alarm != ALARM_NONE;
	memory->alarm_cause = state.alarm;
	memory->input_seen_at = now - silence.lost_seconds;
	memory->lost_share = silence.lost_share;
	memory->lost_input_alarmed = silence.alarmed;
	memory->electrodes_off_until = now + silence.excused_seconds;
	memory->paused = state.paused;
	TEXT_COPY(memory->mode, state.mode);
	pipeline_bookmark(pipeline, &memory->bookmark);
	memory->bookmark_version = BOOKMARK_VERSION;
}
