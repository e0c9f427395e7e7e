/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/param.h>
#include <unistd.h>

#define _cleanup_(function) __attribute__((cleanup(function)))
#define _printf_(format_at, arguments_at) __attribute__((format(printf, format_at, arguments_at)))

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#define container_of(pointer, type, member) ((type *)((char *)(pointer)-offsetof(type, member)))

/* Moves a pointer out of a variable that has a cleanup. */
#define TAKE_PTR(variable)                                \
	({                                                \
		__typeof__(variable) taken_ = (variable); \
		(variable) = NULL;                        \
		taken_;                                   \
	})

/* Defines destructorp(), for use as _cleanup_(destructorp). */
#define DEFINE_CLEANUP(type, destructor)                 \
	static inline void destructor##p(type *variable) \
	{                                                \
		if (*variable)                           \
			destructor(*variable);           \
	}

DEFINE_CLEANUP(FILE *, fclose)

static inline void freep(void *variable)
{
	free(*(void **)variable);
}

static inline void closep(const int *fd)
{
	if (*fd >= 0)
		close(*fd);
}

static inline double clamp(double value, double least, double most)
{
	return MIN(MAX(value, least), most);
}
