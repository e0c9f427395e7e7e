/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * An emulated chip and its driver, through sysfs and their character devices.
 * Functions that return nothing end the test as failed when something goes wrong.
 */
#pragma once

#include "pattern.h"

#define MS 1000000LL
#define DRIVER "/sys/bus/spi/drivers/ads129x"

/* Reloads the emulator with this "chips" parameter and selects its first chip. */
int rig_try_load(const char *chips);
void rig_load(const char *chips);
void rig_select(int chip);

bool rig_bound(void);
void rig_bind(void);
void rig_unbind(void);
const char *rig_spi_name(void);
const char *rig_iio_name(void);
/* The code that this input gives at the chip's default gain and reference. */
int rig_code(int32_t nanovolts);
/* Prints the scan, unless it is NULL, and the driver's and the emulator's counters. */
void rig_print_state(const struct scan *scan);

/* These return 0 or a negative errno. */
int file_write(const char *path, const char *text);
int adc_write(const char *name, const char *text);
int emu_write(const char *name, const char *text);

/* Text lasts until the next call. A read that fails gives the error's name, as "EBUSY". */
const char *file_text(const char *path);
const char *adc_text(const char *name);
long adc_number(const char *name);
long long emu_number(const char *name);
int emu_register(int address);
void adc_set(const char *name, long value);
void emu_set(const char *name, long long value);

/* The name of a channel's attribute; it lasts until the next call. */
const char *voltage(int channel, const char *attribute);

int emu_open(int flags);
void emu_feed(int frames);
/* Sets every input to this voltage from the next conversion on. */
void emu_hold(int32_t nanovolts);

/* Opens the buffer and starts it with every channel on. Returns its descriptor. */
int stream_start(int watermark, int length);
void stream_stop(void);
bool stream_read(struct scan *scan, int timeout_ms);
bool stream_all_codes_are(const struct scan *scan, int code);
/* Adds up the frames that come in this time. */
void stream_follow(struct tally *tally, int duration_ms);

/* Whether the kernel has logged this since the emulator was loaded. */
bool log_has(const char *text);
/* Warnings and worse since then that log_has() was not asked about; prints them. */
int log_surprises(void);

int64_t now_ns(void);
