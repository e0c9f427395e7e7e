// SPDX-License-Identifier: GPL-2.0-or-later
#include "pipeline/notices.h"

static const char *const texts[][2] = {
	[NOTICE_NO_SIGNAL] = { "No signal is coming from the electrode board.",
			       "No llega señal de la placa de electrodos." },
	[NOTICE_NO_OUTPUT] = { "The mouse and keyboard are not working.",
			       "El ratón y el teclado no funcionan." },
	[NOTICE_CANNOT_SAVE] = { "Changes cannot be saved. Everything else works.",
				 "No se pueden guardar los cambios. Todo lo demás funciona." },
	[NOTICE_LAST_GOOD_SETTINGS] = { "The settings have a mistake. The last good ones are "
					"running.",
					"Los ajustes tienen un error. Se usan los últimos que "
					"funcionaron." },
	[NOTICE_DAMAGED_FILE] = { "A damaged file was put aside. An earlier one is in use.",
				  "Se ha apartado un archivo dañado. Se usa uno anterior." },
	[NOTICE_RESTARTED] = { "Restarted after a fault.", "Reiniciado tras un fallo." },
	[NOTICE_BUS_LOST] = { "The display is cut off. The switch still works.",
			      "La pantalla no responde. El pulsador sigue funcionando." },
	[NOTICE_DISPLAY_STOPPED] = { "The display has stopped.", "La pantalla se ha detenido." },
	[NOTICE_DISPLAY_BACK] = { "The display is back.", "La pantalla ha vuelto." },
};

const char *notice_text(enum notice notice, const struct general_settings *settings)
{
	return texts[notice][settings->language];
}
