// SPDX-License-Identifier: GPL-2.0-or-later
#include "output/backup-alarm.h"

#include <fcntl.h>

#include "base/alloc.h"

static int open_mark(const char *folder, int flags)
{
	_cleanup_(freep) char *path = xasprintf("%s/running", folder);

	return open(path, flags | O_CLOEXEC, 0600);
}

void running_mark_open(struct running_mark *mark, const char *folder)
{
	*mark = (struct running_mark){ .fd = folder ? open_mark(folder, O_WRONLY | O_CREAT) : -1 };
}

void running_mark_update(struct running_mark *mark, bool alarm)
{
	if (mark->fd < 0 || (mark->locked && alarm == mark->alarm))
		return;
	mark->alarm = alarm;
	(void)!pwrite(mark->fd, alarm ? "1" : "0", 1, 0);
	mark->locked = fcntl(mark->fd, F_SETLK, &(struct flock){ .l_type = F_WRLCK }) == 0;
}

void running_mark_close(struct running_mark *mark)
{
	closep(&mark->fd);
}

pid_t running_mark_holder(const char *folder)
{
	_cleanup_(closep) int fd = open_mark(folder, O_RDONLY);
	struct flock lock = { .l_type = F_RDLCK };

	return fd >= 0 && fcntl(fd, F_GETLK, &lock) == 0 && lock.l_type != F_UNLCK ? lock.l_pid : 0;
}

void running_mark_wait_for_release(const char *folder)
{
	_cleanup_(closep) int fd = open_mark(folder, O_RDONLY);

	if (fd >= 0)
		fcntl(fd, F_SETLKW, &(struct flock){ .l_type = F_RDLCK });
}

bool running_mark_had_alarm(const char *folder)
{
	_cleanup_(closep) int fd = open_mark(folder, O_RDONLY);
	char byte;

	return fd >= 0 && read(fd, &byte, 1) == 1 && byte == '1';
}

const char *backup_alarm_advice(const struct language *language)
{
	return translate(language, "The switch has stopped working. Go to the person. Any key or "
				   "mouse button silences this alarm.");
}
