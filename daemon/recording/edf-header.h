/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* The header of EDF, EDF+, BDF and BDF+ files: text fields padded with spaces. */

#include "recording/reader.h"

#define EDF_BLOCK 256 /* the header has one for the file and one for each signal */
#define BDF_MAGIC "\377BIOSEMI"
#define EDF_OUR_EQUIPMENT "bioinput"

/* An annotation is "+onset[\25duration]\24text\24", and a zero byte. */
#define EDF_DURATION_MARK '\25'
#define EDF_TEXT_MARK '\24'

enum edf_field {
	EDF_VERSION,
	EDF_PERSON,
	EDF_RECORDING,
	EDF_DATE,
	EDF_TIME,
	EDF_HEADER_BYTES,
	EDF_SUBTYPE,
	EDF_RECORDS,
	EDF_RECORD_SECONDS,
	EDF_SIGNALS,
	/* From here on, once for each signal. */
	EDF_LABEL,
	EDF_TRANSDUCER,
	EDF_UNIT,
	EDF_PHYSICAL_MIN,
	EDF_PHYSICAL_MAX,
	EDF_DIGITAL_MIN,
	EDF_DIGITAL_MAX,
	EDF_FILTERS,
	EDF_SAMPLES,
};

size_t edf_field_width(enum edf_field field);
size_t edf_field_offset(enum edf_field field, size_t signal, size_t signal_count);

struct edf_signal {
	uint64_t offset; /* bytes into a record */
	uint32_t samples; /* in a record */
	double scale, zero; /* the value is code * scale + zero */
};

struct edf_header {
	unsigned int sample_bytes;
	bool discontinuous;
	double record_seconds;
	uint64_t header_bytes, record_bytes;
	uint64_t data_bytes; /* from the file's size, not from the header */
	struct edf_signal signals[RECORDING_MAX_SIGNALS]; /* in the order of details.signals */
	size_t annotation_signal_count;
	struct edf_signal annotation_signals[RECORDING_MAX_SIGNALS];
};

/* Whether a file that starts with these bytes is EDF or BDF. */
bool edf_is_header(const char *start, size_t size);
/* Fills in the reader's details too. Failures do not name the file. */
int edf_header_read(int fd, struct edf_header *header, struct reader *reader, struct error *error);
