/* SPDX-License-Identifier: GPL-2.0-only */
/* Kernel interfaces that changed between 6.1 and 6.18. The code uses the newest form. */
#ifndef ADS129X_COMPAT_H
#define ADS129X_COMPAT_H

#include <linux/hrtimer.h>
#include <linux/spi/spi.h>
#include <linux/version.h>

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 12, 0)
#include <asm/unaligned.h>
#else
#include <linux/unaligned.h>
#endif

/* These are macros so that they also compile where a stable kernel has the function. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 2, 0)
#define devm_spi_alloc_host devm_spi_alloc_master
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 11, 0)
#define devm_spi_optimize_message(...) 0
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 13, 0)
#define hrtimer_setup(timer, callback, clock, mode)	\
	do {						\
		struct hrtimer *__timer = (timer);	\
							\
		hrtimer_init(__timer, clock, mode);	\
		__timer->function = (callback);		\
	} while (0)
#endif

/* What gpio_chip.set returns. "return (gpio_set_result)0" suits either. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 17, 0)
#define gpio_set_result void
#else
#define gpio_set_result int
#endif

#endif
