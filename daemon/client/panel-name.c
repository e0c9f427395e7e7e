// SPDX-License-Identifier: GPL-2.0-or-later
#include "client/panel-name.h"

#include <sys/utsname.h>

#include "base/text.h"

struct panel_name panel_local_name(void)
{
	struct panel_name name = {};
	struct utsname system = {};

	uname(&system);
	TEXT_APPEND(name.text, "%.*s.local", (int)strcspn(system.nodename, "."), system.nodename);
	return name;
}
