// SPDX-License-Identifier: GPL-2.0-or-later
#include "cli/qr-code.h"

#include <qrencode.h>

#include "base/macro.h"

/* The blank border that the QR standard asks for. */
#define QUIET_MODULES 4
/* Not every scanner reads light on dark, which is what most terminals would show. */
#define BLACK_ON_WHITE "\033[30;107m"
#define USUAL_COLOURS "\033[0m"

DEFINE_CLEANUP(QRcode *, QRcode_free)

static bool is_dark(const QRcode *code, int x, int y)
{
	return x >= 0 && x < code->width && y >= 0 && y < code->width &&
	       (code->data[y * code->width + x] & 1);
}

int qr_code_print(const char *text, struct error *error)
{
	/* A character is twice as tall as it is wide, so it holds two modules: [upper][lower]. */
	static const char *const blocks[2][2] = { { " ", "▄" }, { "▀", "█" } };
	_cleanup_(QRcode_freep) QRcode *code = QRcode_encodeString8bit(text, 0, QR_ECLEVEL_L);
	bool terminal;

	if (!code)
		return fail(error, EINVAL, "cannot make a QR code: %m. Type the link instead.");
	terminal = isatty(STDOUT_FILENO);
	for (int y = -QUIET_MODULES; y < code->width + QUIET_MODULES; y += 2) {
		fputs(terminal ? BLACK_ON_WHITE : "", stdout);
		for (int x = -QUIET_MODULES; x < code->width + QUIET_MODULES; x++)
			fputs(blocks[is_dark(code, x, y)][is_dark(code, x, y + 1)], stdout);
		puts(terminal ? USUAL_COLOURS : "");
	}
	return 0;
}
