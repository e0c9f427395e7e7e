/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* The service: joins the daemon's answers to the line and the broker. */

#include "base/error.h"

/* Runs until SIGTERM. On SIGHUP it becomes the program that @argv names, still holding the line. */
int bell_run(char **argv, struct error *error);

/* For after the service has ended, however that was: leaves the line calling. */
int bell_drop_line(struct error *error);
