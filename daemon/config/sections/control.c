// SPDX-License-Identifier: GPL-2.0-or-later
#include "config/settings.h"

static const char *const orders[] = { "rows", "linear", NULL };
static const char *const cues[] = { "none", "menu", "all", NULL };
static const char *const motions[] = { "absolute", "relative", NULL };

#define SECTION struct use_settings
static const struct setting use[] = {
	TEXT("Mode", mode, "click",
	     "The mode to start in: `click`, `pointer`, `steer`, `joystick`, `axis`, `morse`, "
	     "`keyboard`, `phrases` or `board`."),
	TEXT("Modes", modes, "pointer, keyboard, phrases",
	     "The other modes that the menu offers, separated by commas."),
	NUMBER("Speed", speed, "1", SPEED_LEAST, SPEED_MOST, NULL,
	       "Multiplies every scanning and pointing speed. Faster and Slower in the menu "
	       "change it."),
	TEXT("Fallback", fallback, "",
	     "The control that takes over when the main switch is lost or tired, such as "
	     "`input2`."),
	NUMBER("FallbackSlowdown", fallback_slowdown, "3", 1, 10, NULL,
	       "How many times slower everything runs on the fallback. Use 1 for a muscle."),
	NUMBER("ShortestPress", shortest_press, "0", 0, 3, "s", "Shorter presses are ignored."),
	NUMBER("ShortestRelease", shortest_release, "0", 0, 3, "s",
	       "Shorter gaps do not end a press."),
	NUMBER("DeadTime", dead_time, "0", 0, 5, "s",
	       "Presses that start this soon after the last one are ignored."),
	NUMBER("LongPress", long_press, "1.2", 0.2, 10, "s", "A press this long is a long press."),
	NUMBER("DoublePress", double_press, "0.8", 0.1, 10, "s",
	       "The longest gap within a double press, or between MenuPresses."),
	NUMBER("MenuHold", menu_hold, "6.5", 1, 30, "s",
	       "Holding the main switch this long, and letting go at the tone, opens the menu."),
	INTEGER("MenuPresses", menu_presses, "0", 0, 10, NULL,
		"This many quick presses open the menu too, for a person who cannot hold. Under 2 "
		"is never."),
	INTEGER("WakePresses", wake_presses, "3", 1, 5, NULL,
		"How many tones must be answered to wake from a rest."),
	FLAG("Beep", beep, "yes", "Beep at each press."),
	{},
};
#undef SECTION

#define SECTION struct switch_settings
static const struct setting switches[] = {
	TEXT("Control", control, "",
	     "What works this switch, such as `input1.2` or `input1:fist`. Empty is `input1` for "
	     "the main switch, and unused for the others."),
	TEXT("Press", press, "",
	     "The action of a press, such as `click`, `key ctrl+c` or `hold space`. With no "
	     "actions, the main switch clicks and the others serve scanning and Morse."),
	TEXT("Long", long_press, "", "The action of a long press."),
	TEXT("Double", double_press, "", "The action of a double press."),
	{},
};
#undef SECTION

#define SECTION struct scan_settings
static const struct setting scan[] = {
	CHOICE("Order", order, "rows", orders, "A row and then a cell, or cell by cell."),
	NUMBER("Step", step, "1", 0.1, 20, "s", "How long each row or cell is lit."),
	NUMBER("FirstStep", first_step, "0.3", 0, 10, "s", "Added to the first step of a scan."),
	NUMBER("ReadTime", read_time, "0.6", 0, 10, "s",
	       "Added to the first step when there are predicted words to read."),
	INTEGER("Rounds", rounds, "3", 1, 10, NULL,
		"Unanswered rounds before a scan backs out, or a scan or sweep waits."),
	CHOICE("Cues", cues, "menu", cues, "Where what is lit is also spoken."),
	{},
};
#undef SECTION

#define SECTION struct board_settings
static const struct setting boards[] = {
	TEXT("Keyboard", keyboard, "keyboard",
	     "The board of the `keyboard` mode: `keyboard`, `alphabet`, another name in "
	     "`boards/`, or a path. The language is added to a name, as in `keyboard-en.obf`."),
	TEXT("Phrases", phrases, "phrases", "The board of the `phrases` mode."),
	TEXT("Own", own, "",
	     "The person's own `.obf` or `.obz` file. The menu then offers the `board` mode."),
	{},
};
#undef SECTION

#define SECTION struct typing_settings
static const struct setting typing[] = {
	FLAG("Send", send, "yes", "Type into the application. With `no`, text is only to speak."),
	FLAG("Predict", predict, "yes", "Offer words, if `keyboard` is in Control.Mode or Modes."),
	FLAG("Learn", learn, "yes", "Remember the person's words, to offer them sooner."),
	TEXT("Dictionary", dictionary, "",
	     "A file of word counts in Onboard's format, or `none`. Empty takes Debian's "
	     "`onboard-data` for the language."),
	{},
};
#undef SECTION

#define SECTION struct pointer_settings
static const struct setting pointer[] = {
	INTEGER("Width", width, "1920", 320, 16384, "pixels", "The screen's width."),
	INTEGER("Height", height, "1080", 200, 16384, "pixels", "The screen's height."),
	NUMBER("SweepTime", sweep_time, "7", 1, 120, "s", "For the band to cross the screen."),
	NUMBER("Band", band, "0.12", 0.02, 0.5, NULL, "The band's share of the screen."),
	NUMBER("FineTime", fine_time, "6", 1, 120, "s", "For the line to cross the band."),
	NUMBER("EdgePause", edge_pause, "0.7", 0, 10, "s", "The wait at each end of a sweep."),
	NUMBER("Lead", lead, "0", 0, 5, "s",
	       "Raise this if the person stops late. The detector's own delay is already made "
	       "up for."),
	FLAG("Follow", follow, "no", "Move the pointer with the sweep, for use with no overlay."),
	NUMBER("TurnTime", turn_time, "6", 1, 120, "s", "For the steering arrow to turn once."),
	NUMBER("Speed", speed, "500", 10, 5000, "pixels/s", "The pointer's speed at full effort."),
	TEXT("Level", level, "",
	     "The axis that sets the speed in steering, such as `input1.level`. With none, the "
	     "pointer gathers speed."),
	CHOICE("Motion", motion, "absolute", motions,
	       "How steering, joysticks and Morse move the pointer. `relative` is like a mouse, "
	       "so the desktop accelerates it and displays cannot tell where it is."),
	{},
};
#undef SECTION

#define SECTION struct joystick_settings
static const struct setting joystick[] = {
	TEXT("Left", directions[DIRECTION_LEFT], "", "The control that moves left."),
	TEXT("Right", directions[DIRECTION_RIGHT], "", "The control that moves right."),
	TEXT("Up", directions[DIRECTION_UP], "", "The control that moves up."),
	TEXT("Down", directions[DIRECTION_DOWN], "", "The control that moves down."),
	NUMBER("Settle", settle, "0.15", 0, 3, "s",
	       "The wait before moving, so that the start of a click moves nothing."),
	NUMBER("Dwell", dwell, "0", 0, 30, "s", "Click after resting this long. 0 is never."),
	{},
};
#undef SECTION

#define SECTION struct morse_settings
static const struct setting morse[] = {
	TEXT("Table", table, "",
	     "The name of a file in `morse/`, or a path. Empty takes the language's."),
	NUMBER("Dash", dash, "0.7", 0.1, 10, "s", "With one switch, a press this long is a dash."),
	NUMBER("Gap", gap, "1.2", 0.2, 30, "s", "A pause this long ends the letter."),
	{},
};
#undef SECTION

#define SECTION struct gamepad_settings
static const struct setting gamepad[] = {
	TEXT("X", x, "", "The control that leaves as the game controller's first axis."),
	TEXT("Y", y, "", "The control that leaves as its second axis."),
	{},
};

const struct section control_sections[] = {
	{ "Control", SECTION_AT(control.use), use, "Modes, speed and the timing of presses." },
	{ "Switch", SECTIONS_AT(control.switches), switches,
	  "A switch and its actions. The first is the main switch." },
	{ "Scan", SECTION_AT(control.scan), scan, "How boards and menus are scanned." },
	{ "Boards", SECTION_AT(control.boards), boards, "Which boards are shown." },
	{ "Typing", SECTION_AT(control.typing), typing, "Typing and word prediction." },
	{ "Pointer", SECTION_AT(control.pointer), pointer, "Sweeping and steering." },
	{ "Joystick", SECTION_AT(control.joystick), joystick, "The `joystick` and `axis` modes." },
	{ "Morse", SECTION_AT(control.morse), morse, "The `morse` mode." },
	{ "Gamepad", SECTION_AT(control.gamepad), gamepad, "Levels for a game or an actuator." },
	{},
};
