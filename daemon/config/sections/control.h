/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

#include "config/sections/input.h"

#define MAX_SWITCHES 6
#define BINDING_SIZE 64
#define SPEED_LEAST 0.25
#define SPEED_MOST 4

enum direction {
	DIRECTION_LEFT,
	DIRECTION_RIGHT,
	DIRECTION_UP,
	DIRECTION_DOWN,
	DIRECTION_COUNT,
};

enum scan_order {
	SCAN_BY_ROWS,
	SCAN_LINEAR,
};

enum scan_cues {
	CUES_NONE,
	CUES_MENU,
	CUES_ALL,
};

enum pointer_motion {
	MOTION_ABSOLUTE,
	MOTION_RELATIVE,
};

struct use_settings {
	char mode[16];
	char modes[128];
	char fallback[BINDING_SIZE];
	double fallback_slowdown;
	double speed;
	double shortest_press, shortest_release, dead_time;
	double long_press, double_press;
	double menu_hold;
	int menu_presses, wake_presses;
	bool beep;
};

struct switch_settings {
	char control[BINDING_SIZE];
	char press[128], long_press[128], double_press[128];
};

struct scan_settings {
	enum scan_order order;
	double step, first_step, read_time;
	int rounds;
	enum scan_cues cues;
};

struct board_settings {
	char keyboard[200], phrases[200], own[200];
};

struct typing_settings {
	bool send, predict, learn;
	char dictionary[200];
};

struct pointer_settings {
	int width, height;
	double sweep_time, band, fine_time, edge_pause, lead;
	bool follow;
	double turn_time, speed;
	char level[BINDING_SIZE];
	enum pointer_motion motion;
};

struct joystick_settings {
	char directions[DIRECTION_COUNT][BINDING_SIZE];
	double settle, dwell;
};

struct morse_settings {
	char table[200];
	double dash, gap;
};

struct gamepad_settings {
	char x[BINDING_SIZE], y[BINDING_SIZE];
};

struct control_settings {
	struct use_settings use;
	struct switch_settings switches[MAX_SWITCHES];
	struct scan_settings scan;
	struct board_settings boards;
	struct typing_settings typing;
	struct pointer_settings pointer;
	struct joystick_settings joystick;
	struct morse_settings morse;
	struct gamepad_settings gamepad;
};

extern const struct section control_sections[];
