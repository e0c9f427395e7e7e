/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * What crosses a tap's SOCK_SEQPACKET socket: one tap_greeting, then packets of records. A record
 * is a packed frame followed by a tap_state for each control.
 */

#include "detect/controls.h"
#include "signal/frame-bytes.h"

#define TAP_VERSION 1
#define TAP_PACKET_SIZE 32768

struct tap_greeting {
	uint32_t version, control_count;
	struct stream_format format;
	struct tap_control {
		char name[CONTROL_NAME_SIZE];
		uint32_t kind, input, label_count;
		float delay;
		char labels[MAX_CHOICES][64];
	} controls[MAX_CONTROLS];
};

struct tap_state {
	float value, effort, press_line, release_line;
	int32_t choice;
	bool available, tired, on, unused;
};

static inline size_t tap_record_size(size_t channel_count, size_t control_count)
{
	return frame_size(channel_count) + control_count * sizeof(struct tap_state);
}
