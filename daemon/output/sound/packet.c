// SPDX-License-Identifier: GPL-2.0-or-later
#include "output/sound/packet.h"

#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>

#include "base/text.h"

#define BACKLOG 4

static int open_socket(const char *path, bool listening)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	int fd = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	bool works = fd >= 0 && TEXT_COPY(address.sun_path, path);

	if (listening)
		works = works && bind(fd, (struct sockaddr *)&address, sizeof(address)) == 0 &&
			chmod(path, 0660) == 0 && listen(fd, BACKLOG) == 0;
	else
		works = works && connect(fd, (struct sockaddr *)&address, sizeof(address)) == 0;
	if (works)
		return fd;
	closep(&fd);
	return -1;
}

int packet_connect(const char *path)
{
	return open_socket(path, false);
}

int packet_listen(const char *path)
{
	unlink(path);
	return open_socket(path, true);
}
