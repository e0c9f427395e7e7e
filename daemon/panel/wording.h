/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* The catalogues, for the page, and errors in the page's language. */

#include "panel/request.h"

/* The query's key for the language of errors. With none, they are in English. */
#define ERROR_LANGUAGE_KEY "errors_in"

request_handler wording_list_languages;

/*
 * An error is made in English: perhaps by the daemon, or by a job that several pages watch. This
 * finds the format that made it among the catalogue's refusals, and fills in the translation.
 * One that is not there stays as it is.
 */
struct error wording_translate_error(const struct language *language, const struct error *error);
