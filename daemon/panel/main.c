// SPDX-License-Identifier: GPL-2.0-or-later
#include <fftw3.h>
#include <signal.h>
#include <systemd/sd-daemon.h>

#include "base/log.h"
#include "base/paths.h"
#include "base/text.h"
#include "build-config.h"
#include "panel/admission.h"
#include "panel/capture.h"
#include "panel/http/server.h"
#include "panel/setup.h"

static const char help[] = "Usage: bioinput-panel [--help|--version]\n\n"
			   "Serves the carer's web page on the sockets that systemd hands it.\n"
			   "\"bioinput panel\" prints the link.\n\n"
			   "Example, without the units:\n"
			   "  PANEL_DIRECTORY=. systemd-socket-activate -E PANEL_DIRECTORY \\\n"
			   "      -l 127.0.0.1:8129 bioinput-panel\n";

/* Returns how many there are, from SD_LISTEN_FDS_START on. */
static int count_listeners(struct error *error)
{
	int count = sd_listen_fds(true);

	if (count <= 0)
		return fail(error, EBADF,
			    "bioinput-panel needs a listening socket. Run \"systemctl start "
			    "bioinput-panel.socket\", or see \"bioinput-panel --help\".");
	for (int i = 0; i < count; i++) {
		if (sd_is_socket(SD_LISTEN_FDS_START + i, AF_UNSPEC, SOCK_STREAM, true) <= 0)
			return fail(error, EBADF,
				    "socket %d of %d is not a listening stream. Use only "
				    "ListenStream= in bioinput-panel.socket.",
				    i + 1, count);
	}
	return count;
}

static int serve(struct error *error)
{
	int r, ending, listeners = count_listeners(error);
	struct panel_secret secret;
	struct server *server;
	sigset_t endings;

	if (listeners < 0)
		return listeners;
	r = admission_secret(&secret, error);
	if (r < 0)
		return r;

	/* What must be settled before there are threads. */
	data_directory();
	fftw_make_planner_thread_safe();
	signal(SIGPIPE, SIG_IGN);
	sigemptyset(&endings);
	sigaddset(&endings, SIGTERM);
	sigaddset(&endings, SIGINT);
	sigprocmask(SIG_BLOCK, &endings, NULL);

	r = server_start(SD_LISTEN_FDS_START, listeners, &server, error);
	if (r < 0)
		return r;
	sigwait(&endings, &ending);
	server_stop(server);
	setup_shut_down();
	capture_shut_down();
	return 0;
}

int main(int argc, char **argv)
{
	struct error error;

	if (argc > 1) {
		bool version = streq(argv[1], "--version");
		bool asked = version || streq(argv[1], "--help");

		fputs(version ? "bioinput-panel " VERSION "\n" : help, asked ? stdout : stderr);
		return asked ? EXIT_SUCCESS : 2;
	}
	if (serve(&error) < 0) {
		log_error("%s", error.message);
		return EXIT_FAILURE;
	}
	return EXIT_SUCCESS;
}
