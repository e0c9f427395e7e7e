/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Messages to standard error, with their priority when that is the journal. */

#include <syslog.h>

#include "base/macro.h"

/* In the journal, drops what libraries print: libiio warns of nothing each time a stream opens. */
void log_silence_libraries(void);
/* Messages at LOG_DEBUG are dropped until this asks for them. */
void log_set_debug(bool wanted);
void log_message(int priority, const char *format, ...) _printf_(2, 3);

#define log_error(...) log_message(LOG_ERR, __VA_ARGS__)
#define log_warning(...) log_message(LOG_WARNING, __VA_ARGS__)
#define log_info(...) log_message(LOG_INFO, __VA_ARGS__)
/* For changes of state. Never for text, keys or anything else that tells what was written. */
#define log_debug(...) log_message(LOG_DEBUG, __VA_ARGS__)
